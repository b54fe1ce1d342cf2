import type { Command } from 'commander';
import { InputError } from '../../base/errors.ts';
import { didYouMean } from '../../base/input/suggest.ts';
import { admitPolicy } from '../../budget/admit.ts';
import { resolvePolicy } from '../../loaders/resolve.ts';
import { extendConfig } from '../../machines/crc2/config/kit-configs.ts';
import { LOW_BANDWIDTH_BUS_CYCLES } from '../../machines/crc2/log.ts';
import { loadConfig } from '../../machines/load-config.ts';
import { checkWorkload } from '../../simulate/workload.ts';
import { checkTrace } from '../../trace/check.ts';
import { standInForKit } from '../../workflows/kit.ts';
import { countParser } from '../options.ts';
import { warn } from '../output.ts';

interface KitFlags {
  readonly warmup_instructions: number;
  readonly simulation_instructions: number;
  readonly hide_heartbeat?: boolean;
  readonly cloudsuite?: boolean;
  readonly low_bandwidth?: boolean;
  readonly traces?: string[];
  readonly allowOverBudget?: boolean;
}

function withKitFlags(command: Command): Command {
  return command
    .option('--warmup_instructions <count>', 'before measuring', countParser('-warmup_instructions'), 100_000)
    .option('--simulation_instructions <count>', 'to measure', countParser('-simulation_instructions', 1), 1_000_000)
    .option('--hide_heartbeat', 'print no heartbeats')
    .option('--cloudsuite', 'read CloudSuite records (default: told from the content)')
    .option('--low_bandwidth', 'a slower DRAM bus')
    .option('--traces <trace...>', 'a trace for each core')
    .option('--allow-over-budget', 'run a policy that is over budget');
}

/** The kit takes a flag with one dash or two, and by any beginning that only one flag has. */
function spellOut(word: string, flags: readonly string[]): string {
  const [, name, value] = /^--?([a-z][^=]*)(.*)$/is.exec(word) ?? [];
  if (!name) return word;
  const matches = flags.filter((flag) => flag.startsWith(name));
  if (matches.length === 1) return `--${matches[0]}${value}`;
  throw new InputError(`the kit has no flag "${word}".${didYouMean(name, flags)} See \`cachecup kit --help\`.`);
}

/** `command` has read the flags before CONFIG already; this reads those after it. */
function readFlags(words: readonly string[], command: Command): KitFlags {
  const flags = command.options.map((option) => option.name());
  const { operands } = command.parseOptions(words.map((word) => spellOut(word, flags)));
  if (operands.length > 0) throw new InputError(`"${operands[0]}" follows no flag. Name the traces after -traces.`);
  return command.opts<KitFlags>();
}

async function kit(
  configName: string,
  spec: string,
  words: string[],
  _options: unknown,
  command: Command,
): Promise<void> {
  if (words.includes('--help')) command.help();
  const flags = readFlags(words, command);
  const { traces = [], warmup_instructions: warmup, simulation_instructions: instructions } = flags;
  const named = await loadConfig(configName);
  const config = flags.low_bandwidth ? extendConfig(named, { dram: { busCycles: LOW_BANDWIDTH_BUS_CYCLES } }) : named;
  const format = flags.cloudsuite ? 'cloudsuite' : undefined;
  const workload = { config, traces, warmup, instructions, format } as const;
  checkWorkload(workload);
  for (const trace of new Set(traces)) await checkTrace(trace, format);
  const policy = await resolvePolicy(spec);
  await admitPolicy(policy, named, { allowOverBudget: flags.allowOverBudget, onWarning: warn });
  await standInForKit({ ...workload, policy, hideHeartbeat: flags.hide_heartbeat });
}

export function register(program: Command): void {
  withKitFlags(program.command('kit'))
    .description('stand in for a kit executable: take its flags, with one dash or two, and print its output')
    .argument('<config>', 'config1 to config6, or a JSON file')
    .argument('<policy>', 'a built-in or a file, with any :key=value,...')
    .argument('[flags...]', "the kit's flags")
    .passThroughOptions()
    .action(kit);
}
