import { Option } from 'commander';
import { parseCount } from '../base/input/count.ts';
import { parseDuration } from '../base/input/duration.ts';
import { SIMULATORS } from '../machines/champsim/config/machine.ts';
import { CONFIG_NAMES_IN_WORDS } from '../machines/load-config.ts';
import { DEFAULT_INSTRUCTIONS, DEFAULT_WARMUP } from '../simulate/request.ts';
import { parseInstructions } from '../simulate/to-the-end.ts';
import { TRACE_FORMATS } from '../trace/formats/format.ts';

export const CONFIG_HELP = `${CONFIG_NAMES_IN_WORDS}, or a JSON file of either machine`;

export function countParser(flag: string, least = 0): (text: string) => number {
  return (text) => parseCount(text, flag, least);
}

/** The parser of an option that may be given several times. */
export function repeatable(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function timeoutOption(): Option {
  return new Option('--timeout <time>', 'fail a run that takes longer: 90s, 30m, 2h').argParser((time) =>
    parseDuration(time, '--timeout'),
  );
}

/** It has no default here, since `--simulator` changes that: read both with `chosenConfig`. */
export function configOption(): Option {
  return new Option('-c, --config <config>', `${CONFIG_HELP} (default: config1)`);
}

export function simulatorOption(): Option {
  return new Option('--simulator <simulator>', 'which ChampSim a ChampSim config means (default: 2025-05)').choices(
    SIMULATORS,
  );
}

export function warmupOption(): Option {
  return new Option('--warmup <count>', 'instructions a core before measuring')
    .argParser(countParser('--warmup'))
    .default(DEFAULT_WARMUP, '1M');
}

export function instructionsOption(): Option {
  return new Option('--instructions <count>', 'instructions a core to measure, or all: one trace, once, to its end')
    .argParser((text) => parseInstructions(text, '--instructions'))
    .default(DEFAULT_INSTRUCTIONS, '10M');
}

export function seedOption(): Option {
  return new Option(
    '--seed <number>',
    "seed of the policy, and of the CRC-2 machine's page layout (default: from the traces' names; 0 on ChampSim's)",
  ).argParser(countParser('--seed'));
}

export function formatOption(): Option {
  return new Option('--format <format>', "the traces' record format (default: told from the content)").choices(
    TRACE_FORMATS,
  );
}
