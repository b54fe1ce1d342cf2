import pLimit from 'p-limit';
import { inChildProcess } from '../../base/child/in-child.ts';
import type { ChildOptions } from '../../base/child/parent.ts';
import { defaultJobs } from '../../base/host/jobs.ts';
import { holdingStreams } from '../../simulate/capture/holding.ts';
import type { PcMisses } from '../../simulate/estimate/pc-misses.ts';
import type { Outcomes } from '../../study/evaluators/evaluator.ts';
import type { ScreeningSettings } from '../../study/evaluators/screened.ts';
import type { Plan, PlannedRun } from '../../study/plan/plan.ts';
import type { PcLoss } from '../../study/score/screening.ts';

const PC_MISSES = new URL('../../simulate/estimate/pc-misses.js', import.meta.url);

type Settings = ScreeningSettings &
  Pick<ChildOptions, 'signal' | 'timeoutSeconds'> & { onStep?(run: PlannedRun, step: 'replaying'): void };

/** Both lists have the same pcs in the same order. */
function worstPcs({ contender, workload }: PlannedRun, own: PcMisses[], belady: PcMisses[], most: number): PcLoss[] {
  const { config, policy } = contender;
  const rows = own.map((row, index) => {
    const beladyMisses = belady[index].misses;
    return { config, workload, policy, ...row, beladyMisses, lost: row.misses - beladyMisses };
  });
  const losing = rows.filter(({ lost }) => lost > 0).sort((a, b) => b.lost - a.lost);
  const allLost = losing.reduce((sum, { lost }) => sum + lost, 0);
  return losing.slice(0, most).map((row) => ({ ...row, share: row.lost / allLost }));
}

/** `runs` are one workload's, with Belady's last. */
async function lossesOn(
  runs: readonly PlannedRun[],
  most: number,
  settings: Settings,
  holder: string,
): Promise<PcLoss[]> {
  const { smallLineBytes, signal, timeoutSeconds } = settings;
  const count = ({ request: { policy, training, ...rest } }: PlannedRun): Promise<PcMisses[]> => {
    const orders = { workload: { ...rest, smallLineBytes, holder }, policy, training };
    // What the policy prints has been shown once already.
    const options = { subject: `policy ${policy.label}`, signal, timeoutSeconds, onOutput: (): void => {} };
    return inChildProcess(PC_MISSES, 'missesByPc', orders, options);
  };
  settings.onStep?.(runs[0], 'replaying');
  const belady = await count(runs[runs.length - 1]);
  const losses: PcLoss[][] = [];
  for (const run of runs.slice(0, -1)) losses.push(worstPcs(run, await count(run), belady, most));
  return losses.flat();
}

/** For each workload and policy that was screened, the `most` pcs on which it loses most to Belady. */
export async function pcLossesOf(
  { tracks }: Plan,
  { results }: Outcomes,
  most: number,
  settings: Settings,
): Promise<PcLoss[]> {
  const limit = pLimit(settings.jobs ?? defaultJobs());
  const workloads = tracks.flatMap(({ series }) =>
    series[0].runs.map((_, workload) => series.map(({ runs }) => runs[workload]).filter(({ key }) => results.has(key))),
  );
  const losses = Promise.all(
    workloads.map((runs) => limit(() => holdingStreams((holder) => lossesOn(runs, most, settings, holder)))),
  );
  return (await losses.finally(limit.clearQueue)).flat();
}
