import type { Command } from 'commander';
import { InputError } from '../../base/errors.ts';
import { formatTable } from '../../report/table.ts';
import { inheritedEnvironment } from '../../trace/recorder/program.ts';
import type { RecordOptions, RecordReport } from '../../workflows/record/options.ts';
import { record } from '../../workflows/record/record.ts';
import { countParser, repeatable } from '../options.ts';
import { printJson, warn } from '../output.ts';
import { describeStep, interruptibly, megabytes, StatusLine } from '../recording.ts';

interface Flags extends Omit<RecordOptions, 'command' | 'env'> {
  readonly env?: readonly string[];
  readonly cleanEnv?: boolean;
  readonly json?: boolean;
}

function parseSetting(text: string): [name: string, value: string] {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InputError(`--env: "${text}" is not a setting. Write it like OMP_NUM_THREADS=1.`);
  return [text.slice(0, equals), text.slice(equals + 1)];
}

export function register(program: Command): void {
  program
    .command('record')
    .description('record a trace of an x86-64 Linux program, with Valgrind')
    .usage('[options] --instructions <count> -o <file> -- <command...>')
    .argument('<command...>', 'the program and its arguments')
    .requiredOption('-o, --output <file>', 'the trace; its ending chooses .xz, .gz or .zst')
    .requiredOption('--instructions <count>', 'instructions to take', countParser('--instructions', 1))
    .option('--skip <count>', 'instructions to pass over first', countParser('--skip'))
    .option(
      '--simpoints <count>',
      'take this many windows that stand for the run, with weights',
      countParser('--simpoints', 1),
    )
    .option(
      '--warmup <count>',
      'with --simpoints: start each trace this long before its window',
      countParser('--warmup'),
    )
    .option(
      '--span <count>',
      'with --simpoints: pick from this many instructions (default: all)',
      countParser('--span', 1),
    )
    .option('--input <file>', "the program's standard input")
    .option('--env <NAME=VALUE>', 'set a variable for the program; may be repeated', repeatable)
    .option('--clean-env', 'give the program only PATH and what --env sets')
    .option('--main-thread', 'let the program start threads, and record its main one alone')
    .option('--json', "print the result as JSON, and the program's output on stderr")
    .passThroughOptions()
    .action(recordAndPrint);
}

function summaryOf({ traces, experiment }: RecordReport): string {
  const rows = traces.map(({ path, skip, instructions, fileBytes, weight }) => [
    path,
    skip.toLocaleString('en-US'),
    instructions.toLocaleString('en-US'),
    megabytes(fileBytes),
    ...(experiment ? [weight.toFixed(4)] : []),
  ]);
  const table = formatTable(['trace', 'skip', 'instructions', 'MB', ...(experiment ? ['weight'] : [])], rows);
  return experiment ? `${table}\n\nThe weights are in the experiment ${experiment}` : table;
}

function recordAndPrint(command: string[], flags: Flags): Promise<void> {
  const base = flags.cleanEnv ? { PATH: process.env.PATH ?? '' } : inheritedEnvironment();
  const status = new StatusLine();
  return interruptibly(async (signal) => {
    const report = await record({
      ...flags,
      command,
      env: { ...base, ...Object.fromEntries(flags.env?.map(parseSetting) ?? []) },
      prints: flags.json ? 'stderr' : 'inherit',
      signal,
      onProgress: (progress) => status.show(() => describeStep(progress)),
      onWarning(message) {
        status.clear();
        warn(message);
      },
    }).finally(() => status.clear());
    // Stdout is the program's, and may be a file of its own format.
    if (flags.json) printJson(report);
    else process.stderr.write(`${summaryOf(report)}\n`);
  });
}
