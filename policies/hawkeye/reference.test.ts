import { describe, expect, it } from 'vitest';
import { cachecup } from '../../harness/testing/cli.ts';
import { asReference, referenceCases } from '../../harness/testing/reference.ts';
import { requireShared, sharedPath } from '../../harness/testing/requirements.ts';

async function run(trace, warmup, instructions) {
  const lengths = ['--warmup', warmup, '--instructions', instructions];
  const { code, stdout, stderr } = await cachecup([
    'run',
    '-p',
    'hawkeye-crc2',
    ...lengths,
    '--json',
    sharedPath(trace),
  ]);
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout).cores;
}

describe("hawkeye-crc2 against its authors' executable", () => {
  it("prints the reference cases' counts", async (context) => {
    requireShared(context);
    const cases = referenceCases('entries.json').filter(({ policy }) => policy === 'hawkeye_final');
    expect(cases).not.toEqual([]);
    for (const { traces, warmup, instructions, cores } of cases) {
      expect(asReference(await run(traces[0], warmup, instructions))).toEqual(cores);
    }
  });

  // What hawkeye_final.out printed for 1 M instructions of warm-up and 3 M measured.
  it.for([
    ['hashjoin', 17_024_924],
    ['pagerank', 17_282_451],
    ['netflow', 83_588_558],
    ['search', 15_927_027],
    ['stencil', 4_754_808],
    ['matmul', 3_953_664],
  ])('takes the same cycles on %s', async ([name, cycles], context) => {
    requireShared(context);
    const [core] = await run(`traces/${name}.trace.xz`, 1_000_000, 3_000_000);
    expect(core.cycles).toBe(cycles);
  });
});
