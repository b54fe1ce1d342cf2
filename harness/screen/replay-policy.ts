import { loadPolicy } from '../policy/load.ts';
import type { PolicyRef } from '../policy/ref.ts';
import { seedOf, withRecording } from './recording/open.ts';
import { type ReplayResult, replay } from './replay.ts';
import type { RequestStream } from './stream/stream.ts';
import type { ScreenedWorkload } from './workloads.ts';

export interface ReplayJob {
  readonly workload: ScreenedWorkload;
  readonly policy: PolicyRef;
}

/** Loads a policy afresh and replays the workload's stream through it, in this process. */
export async function replayPolicy({ workload, policy }: ReplayJob, stream: RequestStream): Promise<ReplayResult> {
  const seed = seedOf(workload);
  const { definition } = await loadPolicy(policy, { config: workload.config, seed });
  const play = (training?: RequestStream): ReplayResult =>
    replay(stream, definition, { params: policy.params, seed, training });
  const trainsElsewhere = workload.training && definition.needs?.includes('profile pass');
  return trainsElsewhere ? withRecording({ ...workload, traces: workload.training }, play) : play();
}

/** For a child process, which opens the recording for itself. */
export function replayJob(job: ReplayJob): Promise<ReplayResult> {
  return withRecording(job.workload, (recording) => replayPolicy(job, recording));
}
