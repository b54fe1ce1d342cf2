// Ranks the built-in policies on a folder of traces, and writes docs/policies.md. Build first.
import { Command } from 'commander';
import { InputError, messageOf } from '../dist/harness/base/errors.js';
import { packagePath } from '../dist/harness/base/paths.js';
import { writeAtomically } from '../dist/harness/base/write-atomically.js';
import { countParser } from '../dist/harness/cli/options.js';
import { measure } from './policy-page/measure.js';
import { renderPage } from './policy-page/render.js';

const names = (text) => text.split(',');
const TIMED = ['laurel', 'ship-pp'];
const SCREENED = ['mockingjay', 'mpppb', 'hawkeye-crc2', 'ehc', 'ship-pc-s', 'drrip', 'dip', 'lip'];

const program = new Command('policy-page')
  .argument('<folder>', 'the traces')
  .option('--timed <names>', 'the policies that get exact runs, apart by commas', names, TIMED)
  .option('--screened <names>', 'those that are only screened', names, SCREENED)
  .option('--warmup <count>', 'on one core', countParser('--warmup'), 10_000_000)
  .option('--instructions <count>', 'to measure on one core', countParser('--instructions', 1), 29_000_000)
  .option('--mixes <count>', 'to draw', countParser('--mixes', 1), 10)
  .option('--mix-warmup <count>', 'a core in a mix', countParser('--mix-warmup'), 5_000_000)
  .option('--mix-instructions <count>', 'to measure a core in a mix', countParser('--mix-instructions', 1), 10_000_000)
  .option('--jobs <count>', 'runs at once', countParser('--jobs', 1))
  .option('--out <file>', 'where the page goes', packagePath('docs', 'policies.md'))
  .parse();

try {
  const settings = { ...program.opts(), folder: program.args[0] };
  const measurements = await measure(settings, (message) => console.error(message));
  await writeAtomically(settings.out, renderPage(measurements, settings));
  console.log(settings.out);
} catch (error) {
  console.error(`policy-page: ${messageOf(error)}`);
  process.exitCode = error instanceof InputError ? 2 : 1;
}
