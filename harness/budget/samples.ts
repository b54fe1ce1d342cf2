import pLimit from 'p-limit';
import type { Config } from '../policy/config.ts';
import { traceDigest } from '../trace/digest.ts';

/** The start of a workload, whose LLC accesses a policy is judged on. It ends at whichever limit comes first. */
export interface Sample {
  /** One for each core. */
  readonly traces: readonly string[];
  /** For each core. */
  readonly instructions: number;
  readonly accesses: number;
}

export interface SampleOptions {
  /** Also judges on the start of each of these traces. On a multi-core config they fill the cores in turn. */
  readonly traces?: readonly string[];
  /** Also judges on these. */
  readonly samples?: readonly Sample[];
  /** How many processes may judge at a time. The verdict does not depend on it. */
  readonly jobs?: number;
}

const TRACE_DEPTH = { instructions: 2_000_000, accesses: 500_000 };
/** One process holds this many in memory, with the calls that they lead to. */
export const MOST_ACCESSES = 2_000_000;

export function samplesFor({ cores }: Config, { traces = [], samples = [] }: SampleOptions): Sample[] {
  const mixes = Array.from({ length: Math.ceil(traces.length / cores) }, (_, mix) =>
    Array.from({ length: cores }, (__, core) => traces[(mix * cores + core) % traces.length]),
  );
  return [...mixes.map((mix) => ({ traces: mix, ...TRACE_DEPTH })), ...samples];
}

/** For a cache key. A trace's name seeds its page layout, so that counts as well as its content. */
export async function keyOfSamples(samples: readonly Sample[]): Promise<unknown> {
  const digests: string[] = [];
  for (const trace of new Set(samples.flatMap(({ traces }) => traces))) digests.push(await traceDigest(trace));
  return [samples, digests];
}

/** Deals the samples into groups that one process can hold, and judges each. The results keep their order. */
export async function forEachGroup<Result>(
  samples: readonly Sample[],
  { jobs = 1 }: SampleOptions,
  judge: (group: readonly Sample[]) => Promise<Result>,
): Promise<Result[]> {
  const groups: Sample[][] = [];
  let room = 0;
  for (const sample of samples) {
    if (sample.accesses > room) {
      groups.push([]);
      room = MOST_ACCESSES;
    }
    groups[groups.length - 1].push(sample);
    room -= sample.accesses;
  }
  const limit = pLimit(jobs);
  return Promise.all(groups.map((group) => limit(judge, group))).finally(() => limit.clearQueue());
}
