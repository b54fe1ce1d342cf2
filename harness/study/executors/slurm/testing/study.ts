import { join } from 'node:path';
import { expect } from 'vitest';
import { scratchFolder } from '../../../../testing/cli.ts';
import { encodeRecords } from '../../../../testing/records.ts';
import { runBatch } from '../../../../workflows/batch/batch.ts';
import { loadExperiment } from '../../../file/load.ts';
import type { Scores } from '../../../score/scores.ts';
import { type SlurmSettings, slurmExecutor } from '../executor.ts';

export const traceOf = (stride: number): Uint8Array =>
  encodeRecords(Array.from({ length: 3000 }, (_, n) => ({ pc: 0x400000 + 4 * (n % 64), loads: [1e9 + n * stride] })));

/** A folder with an experiment that runs LRU on each of these traces. */
export function study(names: readonly string[], settings: object = {}): string {
  const traces = names.map((name) => `${name}.trace`);
  const experiment = { configs: ['config1'], policies: ['lru'], traces, warmup: 200, instructions: 1000, ...settings };
  return scratchFolder({
    ...Object.fromEntries(traces.map((name, index) => [name, traceOf(4096 << index)])),
    'experiment.json': JSON.stringify(experiment),
  });
}

export async function runOnCluster(
  folder: string,
  notes: string[] = [],
  settings: SlurmSettings = {},
): Promise<Scores> {
  return runBatch(await loadExperiment(join(folder, 'experiment.json'), expect.fail), {
    out: join(folder, 'out'),
    executor: slurmExecutor({ pollSeconds: 0.3, ...settings }),
    reporter: { onNote: (note) => notes.push(note) },
  });
}
