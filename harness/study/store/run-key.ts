import { digestOf } from '../../base/hash.ts';
import { configDigest } from '../../machines/crc2/config/digest.ts';
import { seedOfTraces } from '../../machines/crc2/seed.ts';
import { ENGINE_VERSION } from '../../machines/result.ts';
import type { RunRequest } from '../../simulate/request.ts';
import type { TraceFormat } from '../../trace/formats/format.ts';

/** What a simulation takes from a trace file. */
export interface TraceContent {
  readonly digest: string;
  readonly format: TraceFormat;
}

/** A hash of everything that can move a run's result, and of nothing else: no paths and no labels. */
export function runKey(request: RunRequest, contentOf: (path: string) => TraceContent): string {
  const { config, policy, traces, training, warmup, instructions, seed } = request;
  const identify = (paths: readonly string[]): unknown => [
    paths.map(contentOf).map(({ digest, format }) => [digest, format]),
    seed ?? seedOfTraces(paths),
  ];
  return digestOf([
    ENGINE_VERSION,
    configDigest(config),
    policy.kind === 'built-in' ? policy.source : policy.kind,
    policy.digest,
    identify(traces),
    training ? identify(training) : null,
    warmup,
    instructions,
  ]);
}
