import type { Command } from 'commander';
import { formatTable } from '../../report/table.ts';
import { type Contest, type ContestHost, type ContestResult, hostContest } from '../../workflows/contest/contest.ts';
import { estimateScores } from '../../workflows/contest/estimate.ts';
import type { LeaderboardRow } from '../../workflows/contest/leaderboard.ts';
import { FAILURES_SHOWN } from '../batch-progress.ts';
import { addBatchOptions, type BatchFlags, runWithProgress, withProgress } from '../batch-run.ts';
import { addContestOptions, type ContestFlags, contestOf } from '../contest-options.ts';
import { refuseTracesAsPolicies } from '../misplaced-traces.ts';
import { repeatable } from '../options.ts';
import { print, printJson, warn } from '../output.ts';

const JSON_VERSION = 1;

interface Flags extends BatchFlags, ContestFlags, Pick<Contest, 'acceptClaims'> {
  readonly rival?: readonly string[];
  readonly estimate?: boolean;
  readonly json?: boolean;
}

function cellsOf(
  { rank, policy, role, verdict, tracks, score }: LeaderboardRow,
  trackNames: readonly string[],
): (string | number)[] {
  const means = [...trackNames.map((track) => tracks[track]), score];
  return [rank ?? '-', policy, role, verdict, ...means.map((mean) => mean?.toFixed(4) ?? '-')];
}

function printLeaderboard({ leaderboard, tracks, scores, out, isEstimate }: ContestResult): void {
  const isMarked = leaderboard.some(({ marks }) => marks.length > 0);
  print(
    formatTable(
      [
        'rank',
        'policy',
        'role',
        'verdict',
        ...tracks,
        isEstimate ? 'estimated score' : 'score',
        ...(isMarked ? ['marks'] : []),
      ],
      leaderboard.map((row) => [...cellsOf(row, tracks), ...(isMarked ? [row.marks.join('; ')] : [])]),
    ),
  );
  for (const { policy, findings } of leaderboard.filter(({ verdict }) => verdict === 'claimed')) {
    print([`\nThe claims of ${policy}, for the judge:`, ...findings].join('\n  '));
  }
  if (!scores) print('\nNo score: no entry passed the budget check. See `cachecup budget`.');
  else if (scores.failures.length > 0) print("\nNo score for a policy if one of its runs, or one of LRU's, failed.");
  for (const { policy, config, workload, cause } of isEstimate
    ? (scores?.failures ?? []).slice(0, FAILURES_SHOWN)
    : []) {
    warn(`${policy} on ${config} with ${workload} failed: ${cause}`);
  }
  if (isEstimate && scores)
    print('\nEvery figure is an estimate from screening. Leave out --estimate for the exact score.');
  if (out) print(`\nResults are in ${out}`);
}

function toJson({ leaderboard, scores, out, isEstimate = false }: ContestResult): unknown {
  return {
    version: JSON_VERSION,
    estimate: isEstimate,
    leaderboard: leaderboard.map((row) => ({ ...row, rank: row.rank ?? null, score: row.score ?? null })),
    failures: scores?.failures ?? [],
    out: out ?? null,
  };
}

async function contest(entries: string[], flags: Flags): Promise<void> {
  refuseTracesAsPolicies(entries);
  const { rival: rivals, acceptClaims, jobs, executor, estimate: isEstimate, out } = flags;
  const estimate: ContestHost['runBatch'] = async (experiment) => ({
    scores: await withProgress(flags, experiment, (evaluation) => estimateScores(experiment, evaluation)),
    out,
  });
  const result = await hostContest(
    { ...contestOf(flags), entries, rivals, acceptClaims },
    {
      runBatch: isEstimate ? estimate : (experiment) => runWithProgress(experiment, flags),
      isEstimate,
      warn,
      note: (message) => process.stderr.write(`${message}\n`),
      jobs,
      isOnCluster: executor === 'slurm',
    },
  );
  if (flags.json) printJson(toJson(result));
  else printLeaderboard(result);
  if (result.leaderboard.some(({ score }) => score === undefined)) process.exitCode = 1;
}

export function register(program: Command): void {
  const command = program
    .command('contest')
    .description('check the budget, run the tracks and print the score')
    .argument('<policy...>', 'the entries: built-in names, .ts, .js or C++ files, or module folders')
    .option('-r, --rival <policy>', 'a policy to rank beside the entries (repeatable)', repeatable);
  addContestOptions(command, 'seeds the drawing of the mixes')
    .option('--estimate', 'estimate the scores by screening, in place of running')
    .option('--accept-claims', 'also score entries whose verdict is claimed')
    .option('--json', 'print the leaderboard as JSON');
  addBatchOptions(command).action(contest);
}
