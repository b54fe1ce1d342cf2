import { type ReplayResult, replay } from '../llc/stream/replay.ts';
import type { LlcStream } from '../llc/stream/stream.ts';
import { loadPolicy } from '../loaders/load.ts';
import type { PolicyRef } from '../loaders/ref.ts';
import { type StreamWorkload, withLlcStream } from './capture/open.ts';
import { seedOf } from './workload.ts';

export interface ReplayJob {
  readonly workload: StreamWorkload & { readonly training?: readonly string[] };
  readonly policy: PolicyRef;
}

/** Loads a policy afresh and replays the workload's stream through it, in this process. */
export async function replayPolicy({ workload, policy }: ReplayJob, stream: LlcStream): Promise<ReplayResult> {
  const seed = seedOf(workload);
  const { definition } = await loadPolicy(policy, { config: workload.config, seed });
  const play = (training?: LlcStream): ReplayResult =>
    replay(stream, definition, { params: policy.params, seed, training });
  const trainsElsewhere = workload.training && definition.needs?.includes('profile pass');
  return trainsElsewhere ? withLlcStream({ ...workload, traces: workload.training }, play) : play();
}

/** For a child process, which opens the stream for itself. */
export function replayJob(job: ReplayJob): Promise<ReplayResult> {
  return withLlcStream(job.workload, (stream) => replayPolicy(job, stream));
}
