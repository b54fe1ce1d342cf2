import { describe, expect, it } from 'vitest';
import { referenceCases } from '../../harness/testing/reference.ts';
import { cyclesOn, expectKitResult } from '../../harness/testing/reference-run.ts';
import { requireShared } from '../../harness/testing/requirements.ts';

describe("hawkeye-crc2 against its authors' executable", () => {
  it("prints the reference cases' counts", async (context) => {
    requireShared(context);
    const cases = referenceCases('entries.json').filter(({ policy }) => policy === 'hawkeye_final');
    expect(cases).not.toEqual([]);
    for (const run of cases) await expectKitResult({ ...run, policy: 'hawkeye-crc2' });
  });

  // What hawkeye_final.out printed.
  it.for([
    ['hashjoin', 17_024_924],
    ['pagerank', 17_282_451],
    ['netflow', 83_588_558],
    ['search', 15_927_027],
    ['stencil', 4_754_808],
    ['matmul', 3_953_664],
  ])('takes the same cycles on %s', async ([name, cycles], context) => {
    requireShared(context);
    expect(await cyclesOn('hawkeye-crc2', name)).toBe(cycles);
  });
});
