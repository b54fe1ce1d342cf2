import { describe, expect, it } from 'vitest';
import { Ledger, totalBits } from './ledger.ts';

const table = (shape) => new Ledger().storage.table('t', { entries: 4, ...shape });

describe.each([3, 31, 32, 53])('a table of %i bits', (bits) => {
  it('holds its whole range and nothing beyond', () => {
    const values = table({ bits });
    values.set(3, 2 ** bits - 1);
    expect(values.get(3)).toBe(2 ** bits - 1);
    for (const bad of [2 ** bits, -1, 0.5, Number.NaN, '1', undefined]) {
      expect(() => values.set(0, bad)).toThrow('does not fit');
    }
  });

  it('refuses an index out of range', () => {
    for (const bad of [4, -1, 0.5]) {
      expect(() => table({ bits }).get(bad)).toThrow('out of range');
      expect(() => table({ bits }).set(bad, 0)).toThrow('out of range');
    }
  });
});

it('saturates at both ends of a signed range', () => {
  const weights = table({ bits: 4, signed: true, saturate: true, initial: 1 });
  expect([weights.add(0, 100), weights.add(1, -100), weights.get(2)]).toEqual([7, -8, 1]);
});

it('sums the ledger, and closes it after build', () => {
  const ledger = new Ledger();
  ledger.storage.table('a', { entries: 10, bits: 3 });
  ledger.storage.table('b', { entries: 2, bits: 40 });
  expect(totalBits(ledger.rows())).toBe(110);
  ledger.storage.map('c');
  expect(totalBits(ledger.rows())).toBe(Infinity);
  ledger.close();
  expect(() => ledger.storage.table('late', { entries: 1, bits: 1 })).toThrow('after build');
});
