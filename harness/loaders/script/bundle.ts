import { readFileSync, realpathSync } from 'node:fs';
import { createRequire, SourceMap } from 'node:module';
import { dirname, extname, relative, resolve } from 'node:path';
import { Script } from 'node:vm';
import type { BuildFailure, BuildOptions, Loader, Message, Plugin } from 'esbuild';
import { InputError, messageOf } from '../../base/errors.ts';
import { didYouMean } from '../../base/input/suggest.ts';
import { readTextFile } from '../../base/input/text-file.ts';
import { packagePath } from '../../base/paths.ts';
import { POLICY_MODULES } from '../digest.ts';
import { scriptDigest } from './library.ts';

// To `import` it, Node would first scan its source for exports, which takes far longer than loading it.
const { build }: typeof import('esbuild') = createRequire(import.meta.url)('esbuild');

/** A file and all that it imports, as one script. */
export interface Bundle {
  readonly file: string;
  readonly digest: string;
  readonly code: string;
  /** Evaluates to a `ModuleFactory` of the global scope that it is run in. */
  readonly script: Script;
  /** An error's message, with the line of the user's code that it came from. */
  explain(error: unknown): string;
}

/** Runs the module anew and returns its exports. */
export type ModuleFactory = (require: unknown, console: unknown) => unknown;

const OPTIONS = {
  bundle: true,
  write: false,
  metafile: true,
  sourcemap: 'external',
  sourcesContent: false,
  outfile: 'bundle.js',
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  // So that these go through `Promise` and `require`, which the audit watches.
  supported: { 'async-await': false, 'async-generator': false, 'dynamic-import': false },
  logLevel: 'silent',
  logOverride: { 'import-is-undefined': 'error' },
  // A tsconfig.json that happens to lie nearby must not change what the code does.
  tsconfigRaw: {},
  banner: {
    js: '(function (require, console, module = { exports: {} }, exports = module.exports) { (() => { "use strict";',
  },
  footer: { js: '})(); return module.exports; })' },
} satisfies BuildOptions;

function loaderFor(path: string): Loader {
  const extension = extname(path).toLowerCase();
  if (extension === '.json') return 'json';
  return extension.endsWith('ts') ? 'ts' : 'js';
}

/** Maps `cachecup` to this package, and notes in `texts` exactly what was compiled. */
function sources(texts: Map<string, string>): Plugin {
  return {
    name: 'cachecup',
    setup(bundler) {
      bundler.onResolve({ filter: /^cachecup(\/|$)/ }, ({ path }) => {
        const hint = didYouMean(path, Object.keys(POLICY_MODULES));
        return POLICY_MODULES[path]
          ? { path: POLICY_MODULES[path] }
          : { errors: [{ text: `a policy cannot import "${path}".${hint}` }] };
      });
      bundler.onLoad({ filter: /\.([cm]?[tj]s|json)$/i }, ({ path }) => {
        texts.set(path, readTextFile(path, 'policy'));
        return { contents: texts.get(path), loader: loaderFor(path) };
      });
    },
  };
}

function describeMessage({ text, location, detail }: Message, folder: string): string {
  if (!location || detail instanceof InputError) return text;
  return `${resolve(folder, location.file)}:${location.line}:${location.column + 1}: ${text}`;
}

function explain(error: unknown, scriptName: string, mapText: string, folder: string): string {
  const map = new SourceMap(JSON.parse(mapText));
  const stack = String((error as Error | undefined)?.stack);
  for (const [, line, column] of stack.matchAll(new RegExp(`${scriptName}:(\\d+):(\\d+)`, 'g'))) {
    const entry = map.findEntry(Number(line) - 1, Number(column) - 1);
    if (!('originalSource' in entry)) continue;
    const path = resolve(folder, decodeURIComponent(entry.originalSource));
    if (path.startsWith(packagePath('dist'))) continue;
    return `${relative(folder, path)}:${entry.originalLine + 1}: ${messageOf(error)}`;
  }
  return messageOf(error);
}

export async function bundleScript(file: string): Promise<Bundle> {
  const entry = realpathSync(file);
  const folder = dirname(entry);
  const texts = new Map<string, string>();
  const { outputFiles, metafile } = await build({
    ...OPTIONS,
    entryPoints: [entry],
    absWorkingDir: folder,
    plugins: [sources(texts)],
  }).catch((failure: BuildFailure) => {
    const messages = failure.errors?.slice(0, 5).map((message) => describeMessage(message, folder));
    throw messages ? new InputError(`cannot load the policy ${file}:\n  ${messages.join('\n  ')}`) : failure;
  });
  const [map, code] = outputFiles.map(({ text }) => text);
  const imports = new Map(
    Object.entries(metafile.inputs).map(([name, input]) => [
      resolve(folder, name),
      input.imports.filter(({ external }) => !external).map(({ path }) => resolve(folder, path)),
    ]),
  );
  const digest = scriptDigest(entry, (path) => ({
    text: texts.get(path) ?? readFileSync(path, 'utf8'),
    imports: imports.get(path) ?? [],
  }));
  const filename = `policy-${digest.slice(0, 8)}`;
  const script = new Script(code, { filename });
  return { file, digest, code, script, explain: (error) => explain(error, filename, map, folder) };
}
