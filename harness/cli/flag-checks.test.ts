import { Command } from 'commander';
import { expect, it } from 'vitest';
import { cachecup } from '../testing/cli.ts';
import { checkFlags } from './flag-checks.ts';
import { configOption, repeatable, warmupOption } from './options.ts';

function parse(line) {
  const words = ['try', ...line.split(' ')];
  const program = new Command().exitOverride();
  const command = program
    .command('try')
    .argument('[trace...]')
    .addOption(configOption())
    .addOption(warmupOption())
    .option('--only <names>', '', (names) => names.split(','))
    .option('-t, --traces <dir>', '', repeatable)
    .option('--json');
  checkFlags(program, words);
  program.parse(words, { from: 'user' });
  return command.opts();
}

it.for([
  ['-c a --config=b', '--config (-c) is given more than once'],
  ['--warmup 1 x --warmup 1', '--warmup is given more than once'],
  ['--only a --only b', '--only is given more than once'],
  ['--warmup-instructions 5', "--warmup-instructions is a flag of ChampSim's. Here it is --warmup."],
  ['-warmup_instructions=5', 'Here it is --warmup.'],
  ['-w 5', 'Here it is --warmup.'],
  ['-traces a', 'Here it is --traces.'],
  ['-cloudsuite', /Leave it out.*cachecup champsim/],
])('refuses %s', ([line, message]) => {
  expect(() => parse(line)).toThrow(message);
});

it('takes repeated lists and switches, and values that only look like flags', () => {
  expect(parse('-t a --json --traces b --json -c -w -- -i')).toMatchObject({ traces: ['a', 'b'], config: '-w' });
});

it.for([
  ['run -p lru -p srrip a.xz', /--policy \(-p\) is given more than once.*cachecup screen/],
  ['batch a.json --out a --out b', /--out \(-o\) is given more than once/],
  ['run --simulation_instructions 5 a.xz', /Here it is --instructions\./],
  ['screen -cloudsuite a.xz', /Here it is --format cloudsuite\./],
  ['run --timeout 1:30 a.xz', /--timeout: "1:30" is not a time/],
])('explains `cachecup %s`', async ([line, message]) => {
  expect(await cachecup(line.split(' '))).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});
