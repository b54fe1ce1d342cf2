import { type Command, Option } from 'commander';
import { RunError } from '../../base/errors.ts';
import { formatTable } from '../../report/table.ts';
import { TOLERANCE } from '../../workflows/suite/check.ts';
import type { Mpki } from '../../workflows/suite/recipes.ts';
import {
  recordSuite,
  SUITE_ENDINGS,
  SUITE_INSTRUCTIONS,
  type SuiteOptions,
  type SuiteWorkload,
} from '../../workflows/suite/suite.ts';
import { countParser } from '../options.ts';
import { print, printJson } from '../output.ts';
import { describeStep, interruptibly, megabytes, millions, StatusLine } from '../recording.ts';

interface Flags extends Omit<SuiteOptions, 'folder'> {
  readonly json?: boolean;
}

const HEADER = ['workload', 'state', 'instructions', 'MB', 'LRU MPKI', 'expected', 'Belady', 'expected', 'check'];

function addNames(text: string, names: string[] = []): string[] {
  return [...names, ...text.split(/[,\s]+/).filter(Boolean)];
}

export function register(program: Command): void {
  program
    .command('suite')
    .description('record the open suite of workloads, and check their MPKI; resumes')
    .argument('<folder>', 'where the traces and their notes go')
    .option('--only <names>', 'these workloads, apart by commas', addNames)
    .addOption(
      new Option('--instructions <count>', 'instructions a trace')
        .argParser(countParser('--instructions', 1))
        .default(SUITE_INSTRUCTIONS, '100M'),
    )
    .addOption(
      new Option('--container <name>', 'how traces are compressed (default: zstd)').choices(Object.keys(SUITE_ENDINGS)),
    )
    .option('--jobs <count>', 'workloads at a time (default: one for each core)', countParser('--jobs', 1))
    .option('--recipes <folder>', "your own recipes, in place of the open suite's")
    .option('--json', 'print the result as JSON')
    .action(recordAndPrint);
}

function rowOf({ name, state, note, expected, isAsExpected }: SuiteWorkload): string[] {
  const figures = (key: keyof Mpki): string[] =>
    [expected && note?.measured, expected].map((mpki) => mpki?.[key].toFixed(2) ?? '-');
  const size = note ? [note.instructions.toLocaleString('en-US'), megabytes(note.fileBytes ?? 0)] : ['-', '-'];
  const check = expected
    ? `${isAsExpected ? 'passed' : 'FAILED'} on the first ${millions(expected.window)}`
    : 'too short to check';
  return [name, state, ...size, ...figures('lru'), ...figures('belady'), note ? check : '-'];
}

function faultsOf({ name, path, cause, isAsExpected }: SuiteWorkload): string[] {
  if (cause !== null) return [`${name} failed: ${cause}`];
  if (isAsExpected !== false) return [];
  return [
    `${path}: its MPKI is more than ${100 * TOLERANCE}% from what is expected, so it may show another phase of the ` +
      `program. It is kept. The recipes are for Debian 12: compare the package versions in ${name}.json.`,
  ];
}

function recordAndPrint(folder: string, flags: Flags): Promise<void> {
  const status = new StatusLine();
  const steps = new Map<string, string>();
  return interruptibly(async (signal) => {
    const report = await recordSuite({
      ...flags,
      folder,
      signal,
      onProgress(name, progress) {
        steps.set(name, `${name}: ${describeStep(progress)}`);
        status.show(() => [...steps.values()].join('; '));
      },
      onDone({ name, state }) {
        steps.delete(name);
        status.clear();
        process.stderr.write(`${name}: ${state}\n`);
      },
    }).finally(() => status.clear());
    if (flags.json) printJson(report);
    else print(formatTable(HEADER, report.workloads.map(rowOf)));
    const faults = report.workloads.flatMap(faultsOf);
    if (faults.length > 0) throw new RunError(faults.join('\n'));
  });
}
