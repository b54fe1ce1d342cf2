import type { Command } from 'commander';
import { parseNumber } from '../../base/input/count.ts';
import { formatTable } from '../../report/table.ts';
import { type Contest, type ContestResult, hostContest } from '../../workflows/contest/contest.ts';
import type { LeaderboardRow } from '../../workflows/contest/leaderboard.ts';
import { DEFAULT_MIX_SEED, DEFAULT_MIXES, type WorkloadChoice } from '../../workflows/contest/workloads.ts';
import { addBatchOptions, type BatchFlags, runWithProgress } from '../batch-run.ts';
import { refuseTracesAsPolicies } from '../misplaced-traces.ts';
import { CONFIG_HELP, countParser, instructionsOption, repeatable, simulatorOption, warmupOption } from '../options.ts';
import { print, printJson, warn } from '../output.ts';

const JSON_VERSION = 1;

interface Flags extends BatchFlags, WorkloadChoice, Pick<Contest, 'simulator' | 'acceptClaims'> {
  readonly config?: readonly string[];
  readonly rival?: readonly string[];
  readonly warmup: number;
  readonly instructions: number;
  readonly json?: boolean;
}

function countOrFile(text: string): number | string {
  return Number.isNaN(parseNumber(text)) ? text : countParser('--mixes')(text);
}

function cellsOf(
  { rank, policy, role, verdict, tracks, score }: LeaderboardRow,
  trackNames: readonly string[],
): (string | number)[] {
  const means = [...trackNames.map((track) => tracks[track]), score];
  return [rank ?? '-', policy, role, verdict, ...means.map((mean) => mean?.toFixed(4) ?? '-')];
}

function printLeaderboard({ leaderboard, tracks, scores, out }: ContestResult): void {
  const isMarked = leaderboard.some(({ marks }) => marks.length > 0);
  print(
    formatTable(
      ['rank', 'policy', 'role', 'verdict', ...tracks, 'score', ...(isMarked ? ['marks'] : [])],
      leaderboard.map((row) => [...cellsOf(row, tracks), ...(isMarked ? [row.marks.join('; ')] : [])]),
    ),
  );
  for (const { policy, findings } of leaderboard.filter(({ verdict }) => verdict === 'claimed')) {
    print([`\nThe claims of ${policy}, for the judge:`, ...findings].join('\n  '));
  }
  if (!scores) print('\nNo score: no entry passed the budget check. See `cachecup budget`.');
  else if (scores.failures.length > 0) print("\nNo score for a policy if one of its runs, or one of LRU's, failed.");
  if (out) print(`\nResults are in ${out}`);
}

function toJson({ leaderboard, scores, out }: ContestResult): unknown {
  return {
    version: JSON_VERSION,
    leaderboard: leaderboard.map((row) => ({ ...row, rank: row.rank ?? null, score: row.score ?? null })),
    failures: scores?.failures ?? [],
    out: out ?? null,
  };
}

async function contest(entries: string[], flags: Flags): Promise<void> {
  refuseTracesAsPolicies(entries);
  const { rival: rivals, config: configs, simulator, traces, warmup, instructions, mixes, seed, weights } = flags;
  const { acceptClaims, jobs, executor } = flags;
  const result = await hostContest(
    { entries, rivals, configs, simulator, traces, warmup, instructions, mixes, seed, weights, acceptClaims },
    {
      runBatch: (experiment) => runWithProgress(experiment, flags),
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
    .requiredOption(
      '-t, --traces <dir>',
      'a folder of traces, a file, a list or a quoted glob (repeatable)',
      repeatable,
    )
    .option('-r, --rival <policy>', 'a policy to rank beside the entries (repeatable)', repeatable)
    .option('-c, --config <config>', `a track (repeatable; default: configs 1 to 4): ${CONFIG_HELP}`, repeatable)
    .addOption(simulatorOption())
    .addOption(warmupOption())
    .addOption(instructionsOption())
    .option('--mixes <n|file>', `how many mixes to draw (default: ${DEFAULT_MIXES}), or a list of them`, countOrFile)
    .option('--weights <path>', "SimPoint weights: a folder of SimPoint's files, or a table")
    .option('--seed <n>', 'seeds the drawing of the mixes', countParser('--seed', 0), DEFAULT_MIX_SEED)
    .option('--accept-claims', 'also score entries whose verdict is claimed')
    .option('--json', 'print the leaderboard as JSON');
  addBatchOptions(command).action(contest);
}
