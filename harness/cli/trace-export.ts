import { once } from 'node:events';
import { type Command, Option } from 'commander';
import { InputError } from '../base/errors.ts';
import type { RecordsExport, StreamExport } from '../workflows/export.ts';
import { parseSmallCache } from '../workflows/screen/small-cache.ts';
import { configOption, countParser, instructionsOption, seedOption, simulatorOption, warmupOption } from './options.ts';
import { showStatus, warn } from './output.ts';

export interface ExportFlags extends RecordsExport, Omit<StreamExport, 'traces'> {
  readonly records?: boolean;
  readonly llcStream?: boolean;
}

/** The flags that each export has to itself. */
const OWN_FLAGS = [
  { key: 'records', flag: '--records', own: ['skip', 'count'] },
  {
    key: 'llcStream',
    flag: '--llc-stream',
    own: ['config', 'simulator', 'warmup', 'instructions', 'seed', 'smallCache'],
  },
] as const;

export function addExportOptions(command: Command): Command {
  return command
    .addOption(new Option('--records', "print one trace's records as CSV").conflicts(['json', 'llcStream']))
    .option('--skip <count>', 'records to pass over first', countParser('--skip'))
    .option('--count <count>', 'records to print (default: all)', countParser('--count'))
    .addOption(
      new Option('--llc-stream', "print one run's LLC requests as CSV, with Belady's decisions").conflicts('json'),
    )
    .addOption(configOption())
    .addOption(simulatorOption())
    .addOption(warmupOption())
    .addOption(instructionsOption())
    .addOption(seedOption())
    .option('--small-cache <SETSxWAYSxBYTES>', 'feed every load and store to this cache instead', parseSmallCache);
}

export function refuseStrayFlags(command: Command, flags: ExportFlags): void {
  for (const { key, flag, own } of OWN_FLAGS) {
    const given = own.find((name) => command.getOptionValueSource(name) === 'cli');
    const stray = command.options.find((option) => option.attributeName() === given);
    if (stray && !flags[key]) throw new InputError(`${stray.long} is for ${flag}. Add that, or leave it out.`);
  }
}

export async function printExport(traces: string[], flags: ExportFlags): Promise<void> {
  if (flags.records && traces.length > 1) throw new InputError('--records prints one trace. Name only one.');
  const { exportLlcStream, exportRecords } = await import('../workflows/export.ts');
  const observer: StreamExport['observer'] = (event) => {
    if (event.kind === 'heartbeat') showStatus(`${Math.round(event.instructions / 1e6)} M instructions simulated`);
    if (event.kind === 'finish') showStatus('');
  };
  const pieces = flags.records
    ? exportRecords(traces[0], flags)
    : exportLlcStream({ ...flags, traces, observer, onWarning: warn });
  let letters = 0;
  try {
    for await (const piece of pieces) {
      if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
      const megabytes = Math.floor(letters / 1e6);
      letters += piece.length;
      if (!process.stdout.isTTY && letters >= (megabytes + 1) * 1e6) showStatus(`${megabytes + 1} MB written`);
    }
  } finally {
    showStatus('');
  }
}
