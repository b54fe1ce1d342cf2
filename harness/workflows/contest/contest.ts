import { join } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { defaultJobs } from '../../base/host/jobs.ts';
import { type ConfigOptions, loadConfig } from '../../machines/load-config.ts';
import type { Config } from '../../policy/config.ts';
import { writeOutput } from '../../report/write-output.ts';
import { DEFAULT_INSTRUCTIONS, DEFAULT_WARMUP } from '../../simulate/request.ts';
import type { Experiment } from '../../study/experiment.ts';
import type { Scores } from '../../study/score/scores.ts';
import { type BatchOptions, runBatch } from '../batch/batch.ts';
import { samplesOf } from './depth.ts';
import { checkEntrants, type Entrant, type Rules, reviewEntrant } from './entrants.ts';
import { type LeaderboardRow, leaderboardCsv, leaderboardOf } from './leaderboard.ts';
import { chooseWorkloads, type WorkloadChoice } from './workloads.ts';

const CRC2_TRACKS = ['config1', 'config2', 'config3', 'config4'];
const CHAMPSIM_TRACKS = ['champsim', 'champsim-4core'];

export interface Contest extends WorkloadChoice, Pick<ConfigOptions, 'simulator'> {
  /** Policies as on the command line. */
  readonly entries: readonly string[];
  readonly rivals?: readonly string[];
  /** The tracks: names, files or configs. By default CRC-2's four; with a `simulator`, ChampSim's stock two. */
  readonly configs?: readonly (string | Config)[];
  readonly warmup?: number;
  readonly instructions?: number;
  /** Also scores entries whose verdict is `claimed`. */
  readonly acceptClaims?: boolean;
}

interface FinishedBatch {
  readonly scores: Scores;
  readonly out: string;
}

/** When no entry passes the budget check nothing runs, so there are no scores and no folder. */
export interface ContestResult extends Partial<FinishedBatch> {
  readonly leaderboard: readonly LeaderboardRow[];
  /** The names of the tracks' configs. */
  readonly tracks: readonly string[];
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
}

async function loadTracks({ simulator, configs }: Contest, onWarning: ContestHost['warn']): Promise<Config[]> {
  const tracks = [];
  for (const track of new Set(configs ?? (simulator ? CHAMPSIM_TRACKS : CRC2_TRACKS))) {
    tracks.push(typeof track === 'object' ? track : await loadConfig(track, process.cwd(), { simulator, onWarning }));
  }
  if (tracks.length === 0) throw new InputError('The contest has no track. Give at least one config.');
  return tracks;
}

function refusal({ policy, verdict, findings }: Entrant): string {
  const advice = verdict === 'claimed' ? ['If its source bears these claims out, add --accept-claims.'] : [];
  return [`${policy.label} cannot be scored (${verdict}).`, ...findings, ...advice].join('\n  ');
}

export async function hostContest(contest: Contest, host: ContestHost): Promise<ContestResult> {
  const { warmup = DEFAULT_WARMUP, instructions = DEFAULT_INSTRUCTIONS } = contest;
  const configs = await loadTracks(contest, host.warn);
  const tracks = configs.map(({ name }) => name);
  const sizes = [...new Set(configs.map(({ cores }) => cores))].filter((cores) => cores > 1);
  const workloads = await chooseWorkloads(contest, sizes, host.warn);

  const experiment: Experiment = { configs, policies: [], ...workloads, warmup, instructions };
  // Judging takes up to twice the memory of a run.
  const jobs = Math.ceil((host.jobs ?? defaultJobs()) / 2);
  const rules: Rules = {
    configs,
    acceptClaims: contest.acceptClaims,
    samplesOn: (config) => ({ samples: samplesOf(experiment, config, host.isOnCluster), jobs }),
    onNote: host.note,
  };

  const entrants = await checkEntrants(contest, rules);
  for (const entrant of entrants.filter(({ isAdmitted }) => !isAdmitted)) host.warn(refusal(entrant));
  const admitted = entrants.filter(({ isAdmitted }) => isAdmitted);
  if (!admitted.some(({ role }) => role === 'entry')) {
    return { leaderboard: leaderboardOf(entrants.filter(({ role }) => role !== 'baseline')), tracks };
  }

  const policies = admitted.map(({ policy }) => policy);
  const { scores, out } = await host.runBatch({ ...experiment, policies });
  const reviewed = entrants.map((entrant) => reviewEntrant(entrant, scores, rules));
  const leaderboard = leaderboardOf(reviewed, scores);
  await writeOutput(join(out, 'leaderboard.csv'), leaderboardCsv(leaderboard, tracks));
  return { leaderboard, tracks, scores, out };
}

/** Checks the budgets, runs the policies that pass on the tracks, and ranks them. */
export function runContest(contest: Contest, options: BatchOptions): Promise<ContestResult> {
  return hostContest(contest, {
    runBatch: async (experiment) => ({ scores: await runBatch(experiment, options), out: options.out }),
    warn: (message) => options.reporter?.onWarning?.(message),
    note: (message) => options.reporter?.onNote?.(message),
  });
}
