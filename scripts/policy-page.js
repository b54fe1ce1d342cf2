// Measures every built-in policy on a folder of traces, and writes docs/policies.md. Build first.
import { Command } from 'commander';
import { InputError, messageOf } from '../dist/harness/base/errors.js';
import { packagePath } from '../dist/harness/base/paths.js';
import { writeAtomically } from '../dist/harness/base/write-atomically.js';
import { countParser } from '../dist/harness/cli/options.js';
import { measure } from './policy-page/measure.js';
import { renderPage } from './policy-page/render.js';

const names = (text) => text.split(',');

const program = new Command('policy-page')
  .argument('<folder>', 'the traces')
  .option('--only <names>', 'these traces of the folder, apart by commas; the first four are the mix', names)
  .option('--families <names>', 'only these folders of policies/, for a trial', names)
  .option('--warmup <count>', 'instructions a core before measuring', countParser('--warmup'), 1_000_000)
  .option('--instructions <count>', 'to measure on one core', countParser('--instructions', 1), 4_000_000)
  .option('--mix-instructions <count>', 'to measure a core in the mix', countParser('--mix-instructions', 1), 2_000_000)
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
