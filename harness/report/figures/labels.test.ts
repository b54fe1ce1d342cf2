import fc from 'fast-check';
import { expect, it } from 'vitest';
import { distinctLabels } from './labels.ts';
import { figureStems } from './names.ts';

const upTo = (letters) => (label) => [...label].length <= letters;
const graph = (kernel, drop) => `graph_${kernel}.social.gcc_O3.drop_${drop}M.length_250M`;

it('keeps the words that differ, and leaves short names whole', () => {
  const names = [graph('BC', 500), graph('BC', 15_500), graph('PR', 500), '605.mcf_s-665B'];
  expect(distinctLabels(names, upTo(22))).toEqual([
    'graph_BC.social…500M…',
    'graph_BC…15500M…',
    'graph_PR.social…500M…',
    '605.mcf_s-665B',
  ]);
});

it('finds the difference inside one long word', () => {
  const names = ['7', '8'].map((digit) => `${'a'.repeat(40)}${digit}${'b'.repeat(40)}`);
  expect(distinctLabels(names, upTo(14))).toEqual(['aaaaaa…aaa7bb…', 'aaaaaa…aaa8bb…']);
});

it('gives distinct names distinct labels that fit, but for a number', () => {
  const name = fc.string({ unit: fc.constantFrom('aaaaaaaaa', 'b', '1', '_', '.', '…', '𝛼'), maxLength: 20 });
  const property = fc.property(fc.uniqueArray(name, { maxLength: 8 }), (names) => {
    const labels = distinctLabels(names, upTo(12));
    expect(new Set(labels).size).toBe(names.length);
    expect(labels.map((label) => label.replace(/ #\d$/, '')).every(upTo(12))).toBe(true);
  });
  fc.assert(property);
});

it('names files after configs, safely and distinctly', () => {
  const configs = ['config1', '../big llc.v2', 'Config1', '漢', '-rf'];
  expect(figureStems(configs)).toEqual(['config1', 'big-llc-v2', 'Config1-2', 'config', 'rf']);
});
