import { InputError } from '../../../base/errors.ts';
import { parseCount } from '../../../base/input/count.ts';
import { parseDuration } from '../../../base/input/duration.ts';
import type { SlurmSettings } from './settings.ts';

/** With one of these changed, the tasks could not be followed, or their logs not found. */
const RESERVED = /^(--(array|job-name|output|error|export|wrap|wait|quiet|test-only)(?==|$)|-[aJoeWQ])/;

/** What every array of a batch asks of sbatch. */
export interface Request {
  readonly options: readonly string[];
  readonly runsPerTask: number;
  readonly maxRunning?: number;
  /** Undefined for the user's default account. */
  readonly account?: string;
  /** Empty for the cluster of this machine. */
  readonly clusters: readonly string[];
}

/** Makes each option one word, since sbatch would take a stray value for the script. */
function joinValues(words: readonly string[]): string[] {
  const options: string[] = [];
  for (const word of words.flatMap((text) => /^(--?[\w-]+)\s+(.*)$/s.exec(text.trim())?.slice(1) ?? text.trim())) {
    const last = options.at(-1) ?? '';
    if (/^--?[a-z]/i.test(word)) options.push(word);
    else if (/^(--[\w-]+|-\w)$/.test(last)) options[options.length - 1] += last.length > 2 ? `=${word}` : word;
    else throw new InputError(`--sbatch: "${word}" is not an option of sbatch. Write it like --sbatch=--qos=long.`);
  }
  return options;
}

function extraOptions(words: readonly string[]): string[] {
  const options = joinValues(words);
  for (const option of options) {
    const reserved = RESERVED.exec(option)?.[0];
    if (reserved) throw new InputError(`--sbatch: cachecup could not follow its tasks with ${reserved}. Leave it out.`);
    if (/\s--[a-z]/.test(option)) throw new InputError(`--sbatch: "${option}" holds several options. Give each alone.`);
  }
  return options;
}

/** sbatch knows no units, and reads a bare number as minutes. */
function timeLimit(time: string): string {
  return /\d\s*[a-z]/i.test(time) ? String(Math.ceil(parseDuration(time, '--time') / 60)) : time;
}

function memoryOfTask(memory: string, runs: number): string {
  return memory.replace(/^\d+(?=[a-z]*$)/i, (amount) => String(Number(amount) * runs));
}

function lastValue(options: readonly string[], flag: RegExp): string | undefined {
  return options.findLast((option) => flag.test(option))?.replace(flag, '');
}

export function requestOf(settings: SlurmSettings, env: NodeJS.ProcessEnv = process.env): Request {
  const { partition, account, time, memory, maxRunning } = settings;
  const runsPerTask = parseCount(settings.runsPerTask ?? 1, 'runsPerTask', 1);
  const chosen = Object.entries({
    ntasks: 1,
    'cpus-per-task': runsPerTask > 1 ? runsPerTask : undefined,
    partition,
    account,
    time: time && timeLimit(time),
    mem: memory && memoryOfTask(memory, runsPerTask),
  });
  const options = [
    ...chosen.filter(([, value]) => value !== undefined).map(([flag, value]) => `--${flag}=${value}`),
    ...extraOptions(settings.sbatch ?? []),
  ];
  // In sbatch's own order of precedence.
  const clusters = lastValue(options, /^(--clusters?=|-M)/) || env.SLURM_CLUSTERS || env.SBATCH_CLUSTERS;
  return {
    options,
    runsPerTask,
    maxRunning: maxRunning === undefined ? undefined : parseCount(maxRunning, 'maxRunning', 1),
    account: lastValue(options, /^(--account=|-A)/) ?? env.SBATCH_ACCOUNT,
    clusters: clusters ? clusters.split(',') : [],
  };
}
