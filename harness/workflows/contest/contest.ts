import { join } from 'node:path';
import { defaultJobs } from '../../base/host/jobs.ts';
import { writeOutput } from '../../report/write-output.ts';
import { DEFAULT_INSTRUCTIONS, DEFAULT_WARMUP } from '../../simulate/request.ts';
import type { Experiment } from '../../study/experiment.ts';
import type { Scores } from '../../study/score/scores.ts';
import { type BatchOptions, runBatch } from '../batch/batch.ts';
import { samplesOf } from './depth.ts';
import { checkEntrants, type Entrant, type Rules, reviewEntrant } from './entrants.ts';
import { type EstimateOptions, estimateScores } from './estimate.ts';
import { type LeaderboardRow, leaderboardCsv, leaderboardOf } from './leaderboard.ts';
import { loadTracks, mixSizesOf, type TrackChoice } from './tracks.ts';
import { chooseWorkloads, type WorkloadChoice } from './workloads.ts';

export interface Contest extends WorkloadChoice, TrackChoice {
  /** Policies as on the command line. */
  readonly entries: readonly string[];
  readonly rivals?: readonly string[];
  readonly warmup?: number;
  readonly instructions?: number;
  /** Also scores entries whose verdict is `claimed`. */
  readonly acceptClaims?: boolean;
}

interface FinishedBatch {
  readonly scores: Scores;
  /** Where the leaderboard goes. An estimate need not have one. */
  readonly out?: string;
}

/** When no entry passes the budget check nothing runs, so there are no scores and no folder. */
export interface ContestResult extends Partial<FinishedBatch> {
  readonly leaderboard: readonly LeaderboardRow[];
  /** The names of the tracks' configs. */
  readonly tracks: readonly string[];
  /** The scores come from screening, and not from runs. */
  readonly isEstimate?: boolean;
}

/** For a caller that has its own way to run a batch. */
export interface ContestHost {
  runBatch(experiment: Experiment): Promise<FinishedBatch>;
  warn(message: string): void;
  note?(message: string): void;
  /** How many processes may run here at a time. */
  readonly jobs?: number;
  /** Its runs go to other hosts, so this one can afford less judging. */
  readonly isOnCluster?: boolean;
  /** Its `runBatch` screens. That takes little time, so the least judging is done. */
  readonly isEstimate?: boolean;
}

function refusal({ policy, verdict, findings }: Entrant): string {
  const advice = verdict === 'claimed' ? ['If its source bears these claims out, add --accept-claims.'] : [];
  return [`${policy.label} cannot be scored (${verdict}).`, ...findings, ...advice].join('\n  ');
}

export async function hostContest(contest: Contest, host: ContestHost): Promise<ContestResult> {
  const { warmup = DEFAULT_WARMUP, instructions = DEFAULT_INSTRUCTIONS } = contest;
  const configs = await loadTracks(contest, host.warn);
  const tracks = configs.map(({ name }) => name);
  const workloads = await chooseWorkloads(contest, mixSizesOf(configs), host.warn);

  const { isEstimate } = host;
  const experiment: Experiment = { configs, policies: [], ...workloads, warmup, instructions };
  // Judging takes up to twice the memory of a run.
  const jobs = Math.ceil((host.jobs ?? defaultJobs()) / 2);
  const rules: Rules = {
    configs,
    acceptClaims: contest.acceptClaims,
    samplesOn: (config) => ({ samples: samplesOf(experiment, config, host), jobs }),
    onNote: host.note,
  };

  const entrants = await checkEntrants(contest, rules);
  for (const entrant of entrants.filter(({ isAdmitted }) => !isAdmitted)) host.warn(refusal(entrant));
  const admitted = entrants.filter(({ isAdmitted }) => isAdmitted);
  if (!admitted.some(({ role }) => role === 'entry')) {
    return { leaderboard: leaderboardOf(entrants.filter(({ role }) => role !== 'baseline')), tracks, isEstimate };
  }

  const policies = admitted.map(({ policy }) => policy);
  const { scores, out } = await host.runBatch({ ...experiment, policies });
  const reviewed = entrants.map((entrant) => reviewEntrant(entrant, scores, rules));
  const leaderboard = leaderboardOf(reviewed, scores);
  const file = isEstimate ? 'estimated-leaderboard.csv' : 'leaderboard.csv';
  if (out !== undefined) await writeOutput(join(out, file), leaderboardCsv(leaderboard, tracks, isEstimate));
  return { leaderboard, tracks, scores, out, isEstimate };
}

/** Checks the budgets, runs the policies that pass on the tracks, and ranks them. */
export function runContest(contest: Contest, options: BatchOptions): Promise<ContestResult> {
  return hostContest(contest, {
    runBatch: async (experiment) => ({ scores: await runBatch(experiment, options), out: options.out }),
    warn: (message) => options.reporter?.onWarning?.(message),
    note: (message) => options.reporter?.onNote?.(message),
  });
}

/** The same ranking from screening: far sooner, and only an estimate. Nothing is stored as a policy's run. */
export function estimateContest(
  contest: Contest,
  options: EstimateOptions & { readonly out?: string } = {},
): Promise<ContestResult> {
  return hostContest(contest, {
    runBatch: async (experiment) => ({ scores: await estimateScores(experiment, options), out: options.out }),
    warn: (message) => options.reporter?.onWarning?.(message),
    note: (message) => options.reporter?.onNote?.(message),
    jobs: options.jobs,
    isEstimate: true,
  });
}
