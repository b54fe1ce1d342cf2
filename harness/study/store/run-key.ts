import { digestOf } from '../../base/hash.ts';
import { isBuiltIn } from '../../loaders/ref.ts';
import { modelOf } from '../../machines/models.ts';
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
  const model = modelOf(config);
  const identify = (paths: readonly string[]): unknown => [
    paths.map(contentOf).map(({ digest, format }) => [digest, format]),
    seed ?? model.seedOf(paths),
  ];
  return digestOf([
    model.version,
    model.digest(config),
    isBuiltIn(policy) ? policy.source : policy.kind,
    policy.digest,
    identify(traces),
    training ? identify(training) : null,
    warmup,
    instructions,
  ]);
}
