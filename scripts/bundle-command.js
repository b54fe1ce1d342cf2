// Replaces the compiled command with one file that holds the whole harness, since Node spends a millisecond or more on
// each module that it loads. The library, child processes and the policies still use the modules in dist/.
import { readFileSync } from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const command = fileURLToPath(new URL('../dist/harness/cli/main.js', import.meta.url));

const BANNER =
  "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);";
const PACKAGE_IMPORT = /^import (\w+|\* as \w+|\{[^}]*\}) from '([^.][^']*)';$/gm;
/** These load sooner as CommonJS. */
const REQUIRED = /^(node:.*|commander|fastest-levenshtein)$/;

/** An import statement would move to the top of the file, and every command would load every package. */
function loadWhenReached(_statement, names, source) {
  const pattern = names.replace('* as ', '').replaceAll(' as ', ': ');
  if (REQUIRED.test(source)) return `const ${pattern} = require('${source}');`;
  return `const ${/^\w/.test(names) ? `{ default: ${names} }` : pattern} = await import('${source}');`;
}

function prepare({ path }) {
  const ownUrl = `new URL('./${relative(dirname(command), path).replaceAll(sep, '/')}', import.meta.url).href`;
  // The compiler's wrapper hides from the bundler which files a computed import can mean.
  const source = readFileSync(path, 'utf8').replace(/__rewriteRelativeImportExtension(?=\(`)/g, '');
  return { contents: source.replace(PACKAGE_IMPORT, loadWhenReached).replaceAll('import.meta.url', ownUrl) };
}

const { metafile } = await build({
  entryPoints: [command],
  outfile: command,
  allowOverwrite: true,
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  minifyWhitespace: true,
  lineLimit: 120,
  metafile: true,
  banner: { js: BANNER },
  plugins: [{ name: 'prepare', setup: (hooks) => hooks.onLoad({ filter: /\.js$/ }, prepare) }],
});

const [{ imports }] = Object.values(metafile.outputs);
const eager = imports.find(({ kind }) => kind === 'import-statement');
if (eager) throw new Error(`every command would load ${eager.path}: import it by name, by default or with * alone.`);
