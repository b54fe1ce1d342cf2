import { join } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { kitConfig } from '../../machines/crc2/config/kit-configs.ts';
import { writeOutput } from '../../report/result-folder.ts';
import { DEFAULT_INSTRUCTIONS, DEFAULT_WARMUP } from '../../simulate/request.ts';
import type { Experiment } from '../../study/experiment.ts';
import { checkRunCount } from '../../study/limits.ts';
import type { Scores } from '../../study/score/scores.ts';
import { findTraces } from '../../trace/find.ts';
import { type BatchOptions, runBatch } from '../batch/batch.ts';
import { checkEntrants, isAdmitted } from './entrants.ts';
import { type LeaderboardRow, leaderboardCsv, leaderboardOf, TRACKS } from './leaderboard.ts';
import { contestWorkloads } from './workloads.ts';

export const DEFAULT_MIXES = 10;
export const DEFAULT_MIX_SEED = 1;

export interface Contest {
  /** Policies as on the command line. */
  readonly entries: readonly string[];
  readonly rivals?: readonly string[];
  /** Folders, files or globs. */
  readonly traces: readonly string[];
  readonly warmup?: number;
  readonly instructions?: number;
  /** How many four-core mixes to draw. */
  readonly mixes?: number;
  /** Seeds the drawing of the mixes. */
  readonly seed?: number;
}

interface FinishedBatch {
  readonly scores: Scores;
  readonly out: string;
}

/** When no entry passes the budget check nothing runs, so there are no scores and no folder. */
export interface ContestResult extends Partial<FinishedBatch> {
  readonly leaderboard: readonly LeaderboardRow[];
}

/** For a caller that has its own way to run a batch. */
export interface ContestHost {
  runBatch(experiment: Experiment): Promise<FinishedBatch>;
  warn(message: string): void;
}

export async function hostContest(contest: Contest, host: ContestHost): Promise<ContestResult> {
  const { warmup = DEFAULT_WARMUP, instructions = DEFAULT_INSTRUCTIONS } = contest;
  const { mixes: count = DEFAULT_MIXES, seed = DEFAULT_MIX_SEED } = contest;
  checkRunCount(count);
  const { traces, mixes, warnings } = contestWorkloads(await findTraces(contest.traces, process.cwd()), count, seed);
  for (const warning of warnings) host.warn(warning);
  if (mixes.length === 0) throw new InputError('The four-core tracks have nothing to run. Ask for 1 mix or more.');

  const configs = TRACKS.map(kitConfig);
  const entrants = await checkEntrants(contest, configs);
  for (const { policy, verdict, findings } of entrants.filter((entrant) => !isAdmitted(entrant))) {
    host.warn([`${policy.label} cannot be scored (${verdict}).`, ...findings].join('\n  '));
  }
  const admitted = entrants.filter(isAdmitted);
  if (!admitted.some(({ role }) => role === 'entry')) {
    return { leaderboard: leaderboardOf(entrants.filter(({ role }) => role !== 'baseline')) };
  }

  const policies = admitted.map(({ policy }) => policy);
  const { scores, out } = await host.runBatch({ configs, policies, traces, mixes, warmup, instructions });
  const leaderboard = leaderboardOf(entrants, scores);
  await writeOutput(join(out, 'leaderboard.csv'), leaderboardCsv(leaderboard));
  return { leaderboard, scores, out };
}

/** Checks the budgets, runs the policies that pass on the four tracks, and ranks them. */
export function runContest(contest: Contest, options: BatchOptions): Promise<ContestResult> {
  return hostContest(contest, {
    runBatch: async (experiment) => ({ scores: await runBatch(experiment, options), out: options.out }),
    warn: (message) => options.reporter?.onWarning?.(message),
  });
}
