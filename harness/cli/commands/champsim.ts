import { type Command, Option } from 'commander';
import { InputError } from '../../base/errors.ts';
import { CHAMPSIM_CONFIG_NAMES } from '../../machines/champsim/config/load.ts';
import { loadChampSimConfig } from '../../machines/load-config.ts';
import { type ChampSimCall, standInForChampSim } from '../../workflows/champsim.ts';
import { countParser, simulatorOption } from '../options.ts';
import { warn } from '../output.ts';

const COUNTS = ['warmup', 'simulation'] as const;

interface Flags
  extends Omit<ChampSimCall, 'traces'>,
    Partial<Record<`${(typeof COUNTS)[number]}${'Instructions' | '_instructions'}`, number>> {
  readonly config?: readonly string[];
  readonly cloudsuite?: boolean;
}

function isConfig(word: string): boolean {
  return /\.jsonc?$/i.test(word) || CHAMPSIM_CONFIG_NAMES.some((name) => name === word);
}

/** The parser gives `--config` and `--json` whatever follows them. This hands the traces back, in their order. */
async function sortWords(
  operands: readonly string[],
  { config = ['champsim'], json, simulator }: Flags,
  words: readonly string[],
): Promise<Pick<ChampSimCall, 'configs' | 'traces' | 'json'>> {
  const [first, ...rest] = config;
  const configs = [first, ...rest.filter(isConfig)];
  const traces = [...rest.filter((word) => !isConfig(word)), ...operands];
  // As in ChampSim, the word after --json is a trace if one would otherwise be missing.
  const isTrace = typeof json === 'string' && traces.length < (await loadChampSimConfig(configs, { simulator })).cores;
  if (isTrace) traces.unshift(json);
  const inOrder = words.filter((word) => traces.includes(word));
  return { configs, traces: inOrder.length === traces.length ? inOrder : traces, json: isTrace || json };
}

async function champsim(operands: string[], flags: Flags, command: Command): Promise<void> {
  const stray = operands.find(isConfig);
  if (stray)
    throw new InputError(`"${stray}" is no trace. Name a config with --config: as in ChampSim, -c means --cloudsuite.`);
  await standInForChampSim({
    ...flags,
    ...(await sortWords(operands, flags, command.parent?.args.slice(1) ?? [])),
    warmup: flags.warmupInstructions ?? flags.warmup_instructions,
    instructions: flags.simulationInstructions ?? flags.simulation_instructions,
    format: flags.cloudsuite ? 'cloudsuite' : undefined,
    notices: COUNTS.filter((count) => flags[`${count}_instructions`] !== undefined).map(
      (count) => `WARNING: option --${count}_instructions is deprecated. Use --${count}-instructions instead.`,
    ),
    onWarning: warn,
  });
}

export function register(program: Command): void {
  const command = program
    .command('champsim')
    .description('stand in for a ChampSim executable: take its flags and print its output')
    .argument('[trace...]', 'a trace for each core')
    .option(
      '--config <file...>',
      `ChampSim configs to merge, or ${CHAMPSIM_CONFIG_NAMES.join(', ')} (default: champsim)`,
    )
    .option('-p, --policy <policy>', "a built-in or a file, with any :key=value,... (default: the config's own)")
    .addOption(simulatorOption())
    .option('-w, --warmup-instructions <count>', 'before measuring (default: a fifth of -i)', countParser('-w'))
    .option('-i, --simulation-instructions <count>', 'to measure (default: to the end of a trace)', countParser('-i'))
    .option('-c, --cloudsuite', 'read CloudSuite records (default: told from the content)')
    .option('--json [file]', 'also write the JSON report; without a file, print it last')
    .option('--hide-heartbeat', 'print no heartbeats')
    .option('--heartbeat-interval <count>', 'instructions between heartbeats', countParser('--heartbeat-interval', 1))
    .option('--allow-over-budget', 'run a --policy that is over budget')
    .action(champsim);
  for (const count of COUNTS) {
    const older = new Option(`--${count}_instructions <count>`).argParser(countParser(`--${count}_instructions`));
    command.addOption(older.conflicts(`${count}Instructions`).hideHelp());
  }
}
