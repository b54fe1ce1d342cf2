import type { Command } from 'commander';
import { InputError } from '../../base/errors.ts';
import { formatTable } from '../../report/table.ts';
import { describeTrace, type TraceDescription } from '../../trace/describe.ts';
import { findTraces, traceLabels } from '../../trace/find.ts';
import type { Footprint } from '../../trace/footprint.ts';
import type { TraceFormat } from '../../trace/formats/format.ts';
import { formatOption } from '../options.ts';
import { print, printJson, showStatus } from '../output.ts';
import { addExportOptions, type ExportFlags, printExport, refuseStrayFlags } from '../trace-export.ts';

interface Refusal {
  readonly path: string;
  readonly error: string;
}

type Outcome = TraceDescription | Refusal;

const HEADER = [
  'trace',
  'format',
  'container',
  'instructions',
  'loads',
  'stores',
  'branches',
  'taken',
  'code KiB',
  'data KiB',
];
const PROGRESS_STEP = 10_000_000;

export function register(program: Command): void {
  const command = program
    .command('trace')
    .description('describe and check traces: format, length, instruction mix and footprint; or export one')
    .argument('<file...>', 'traces, folders of traces or globs')
    .addOption(formatOption())
    .option('--json', 'print a JSON list with an entry for each trace');
  addExportOptions(command).action(trace);
}

async function trace(patterns: string[], options: ExportFlags & { json?: boolean }, command: Command): Promise<void> {
  refuseStrayFlags(command, options);
  if (options.records || options.llcStream) return printExport(patterns, options);
  const outcomes: Outcome[] = [];
  for (const pattern of patterns) {
    const paths = await findTraces([pattern]).catch((error) => refusal(pattern, error));
    if (!Array.isArray(paths)) outcomes.push(paths);
    else for (const path of paths) outcomes.push(await describeWithProgress(path, options.format));
  }
  const described = outcomes.filter((outcome): outcome is TraceDescription => !('error' in outcome));
  if (options.json) printJson(outcomes);
  else if (described.length > 0) print(tableOf(described));
  if (described.length < outcomes.length) process.exitCode = 2;
}

/** A bad trace is reported at once and does not stop the others. */
function refusal(path: string, error: unknown): Refusal {
  if (!(error instanceof InputError)) throw error;
  process.stderr.write(`cachecup: ${error.message}\n`);
  return { path, error: error.message };
}

function describeWithProgress(path: string, format?: TraceFormat): Promise<Outcome> {
  let next = PROGRESS_STEP;
  const onProgress = (instructions: number): void => {
    if (instructions < next) return;
    showStatus(`${next / 1e6} M instructions read`);
    next += PROGRESS_STEP;
  };
  return describeTrace(path, { format, onProgress })
    .finally(() => showStatus(''))
    .catch((error) => refusal(path, error));
}

function tableOf(traces: readonly TraceDescription[]): string {
  const labels = traceLabels(traces.map(({ path }) => path));
  const rows = traces.map(({ path, format, container, instructions, mix, footprint }) => [
    labels.get(path) ?? path,
    format,
    container,
    instructions.toLocaleString('en-US'),
    percent(mix.loads, instructions),
    percent(mix.stores, instructions),
    percent(mix.branches, instructions),
    percent(mix.takenBranches, mix.branches),
    kibibytes(footprint.code),
    kibibytes(footprint.data),
  ]);
  return formatTable(HEADER, rows);
}

function percent(part: number, whole: number): string {
  return whole === 0 ? '-' : `${((100 * part) / whole).toFixed(1)}%`;
}

function kibibytes({ bytes, isLowerBound }: Footprint): string {
  const figure = (bytes / 1024).toLocaleString('en-US', { minimumFractionDigits: 1, maximumFractionDigits: 1 });
  return isLowerBound ? `>${figure}` : figure;
}
