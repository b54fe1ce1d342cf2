import type { Command, Option } from 'commander';
import { InputError } from '../base/errors.ts';

/** Flags of ChampSim and of the CRC-2 kit, with dashes for underscores, and ours for the same. */
const SIMULATOR_FLAGS: Readonly<Record<string, string>> = {
  w: '--warmup',
  'warmup-instructions': '--warmup',
  i: '--instructions',
  'simulation-instructions': '--instructions',
  cloudsuite: '--format cloudsuite',
  traces: '',
  'hide-heartbeat': '',
  'low-bandwidth': '',
};

function keepsEarlier(value: unknown, earlier: unknown): boolean {
  return Array.isArray(value) && Array.isArray(earlier) && earlier.every((item, index) => item === value[index]);
}

/** An option may be repeated if its parser adds to the earlier values. Otherwise the last would silently win. */
function refuseRepeats(command: Command, option: Option): void {
  const values: unknown[] = [];
  command.on(`option:${option.name()}`, () => {
    const value = command.getOptionValue(option.attributeName());
    if (values.push(value) === 1 || keepsEarlier(value, values.at(-2))) return;
    const hint = option.long === '--policy' ? ' To compare policies, use `cachecup screen` or `cachecup batch`.' : '';
    const flag = option.short ? `${option.long} (${option.short})` : option.long;
    throw new InputError(`${flag} is given more than once, and takes one value. Give it once.${hint}`);
  });
}

/** Before parsing, which would read `-cloudsuite` as `-c loudsuite`. */
function refuseSimulatorFlags(command: Command, words: readonly string[]): void {
  const ours = command.options.flatMap(({ long, short }) => [long, short]);
  if (!ours.includes('--warmup')) return;
  for (const [index, word] of words.entries()) {
    if (word === '--') return;
    const [flag, name = ''] = /^--?([\w-]+)/.exec(word) ?? [];
    const key = name.replaceAll('_', '-');
    const isValue = command.options.some(
      (o) => o.required && index > 0 && [o.long, o.short].includes(words[index - 1]),
    );
    if (!Object.hasOwn(SIMULATOR_FLAGS, key) || ours.includes(flag) || isValue) continue;
    const same = key === 'traces' && ours.includes('--traces') ? '--traces' : SIMULATOR_FLAGS[key];
    const fix = same && ours.includes(same.split(' ')[0]) ? `Here it is ${same}.` : 'Leave it out.';
    throw new InputError(
      `${flag} is a flag of ChampSim's. ${fix} To keep a script's flags, use \`cachecup champsim\` or \`cachecup kit\`.`,
    );
  }
}

/** The checks that every command's flags get. Call it once the commands are registered, with the words to parse. */
export function checkFlags(command: Command, words: readonly string[]): void {
  for (const option of command.options) {
    if ((option.required || option.optional) && !option.variadic) refuseRepeats(command, option);
  }
  refuseSimulatorFlags(command, words);
  const called = command.commands.find((inner) => [inner.name(), ...inner.aliases()].includes(words[0]));
  if (called) checkFlags(called, words.slice(1));
}
