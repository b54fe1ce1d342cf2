import { readdirSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { hashOfFile, remembered } from '../../base/built-files.ts';
import { InputError } from '../../base/errors.ts';
import { atVersion, shortHashOf } from '../../base/hash.ts';
import { packagePath } from '../../base/paths.ts';
import { runTool } from '../../base/programs.ts';
import type { Config } from '../../policy/config.ts';
import type { Params } from '../../policy/contract.ts';
import { type Manifest, manifestPath, quantitiesOf } from './manifest.ts';
import { findCompiler } from './toolchain.ts';

/** How to compile an entry for one config. */
export interface Recipe {
  /** Where the compiler runs. Paths are relative to it. */
  readonly folder: string;
  /** The entry's own file comes first. */
  readonly sources: readonly string[];
  /** The entry's `-I` and `-D` flags. */
  readonly flags: readonly string[];
  readonly optimize: boolean;
  /** A hash of all that but the folder, and of every source, every header of the entry's own, and the bridge's version. */
  readonly digest: string;
}

/** Between them these find the header as `../inc/champsim_crc2.h`, `./inc/champsim_crc2.h` and bare. */
export const HEADER_FLAGS = [`-I${packagePath('include', 'inc')}`, `-I${packagePath('include')}`];
export const BRIDGE_FOLDER = packagePath('include', 'bridge');

/** Part of an entry's key. Raise the version when the bridge or a header makes an entry decide otherwise. */
const BRIDGE_BEHAVIOUR = atVersion('5bb3284be34b2083769a270415c47c26', 1);

/** Of the bridge's text, for what is compiled with it. */
export function bridgeDigest(): string {
  const files = readdirSync(BRIDGE_FOLDER).map((name) => join(BRIDGE_FOLDER, name));
  return shortHashOf([packagePath('include', 'inc', 'champsim_crc2.h'), ...files.sort()].map(hashOfFile).join());
}

function defineFlags(defines: Params, owner: string, config: Config): string[] {
  const quantities = quantitiesOf(config);
  return Object.entries(defines).map(([name, value]) => {
    if (!/^[A-Za-z_]\w*$/.test(name))
      throw new InputError(`${owner}: ${JSON.stringify(name)} cannot be the name of a -D flag.`);
    const text = typeof value === 'boolean' ? String(Number(value)) : String(value);
    return `-D${name}=${text.replace(/\{(cores|sets|ways|config)\}/g, (_, key) => String(quantities[key]))}`;
  });
}

/** The prerequisites in the make rules that `-MM` prints. */
function filesInRules(rules: string): string[] {
  const words = rules.replaceAll('\\\n', ' ').match(/(?:\\ |\S)+/g) ?? [];
  const files = words.filter((word) => word !== 'entry:');
  return files.map((word) => word.replace(/\\([ #])/g, '$1').replaceAll('$$', '$'));
}

/** Each source and header of the entry, with its hash. The compiler is asked again only when one has changed. */
async function hashedFiles({ folder, sources, flags }: Omit<Recipe, 'digest'>): Promise<[string, string?][]> {
  const compiler = findCompiler();
  const hashIn = (file: string): string | undefined => hashOfFile(resolve(folder, file));
  const scan = async (): Promise<{ ok: boolean; files: [string, string?][] }> => {
    const scanFlags = ['-MM', '-MG', '-MT', 'entry', ...flags, ...HEADER_FLAGS, '-x', 'c++'];
    const { ok, stdout } = await runTool([...compiler.command, ...scanFlags, ...sources], folder);
    const files = [...new Set([...sources, ...filesInRules(stdout)])];
    const own = files.filter((file) => !file.startsWith(packagePath('include/')));
    return { ok, files: own.map((file) => [file, hashIn(file)]) };
  };
  const key = ['files', compiler.identity, folder, sources, flags];
  const found = await remembered(key, scan, ({ ok, files }) => ok && files.every(([at, hash]) => hashIn(at) === hash));
  return found.files;
}

export async function recipeFor(source: string, manifest: Manifest, params: Params, config: Config): Promise<Recipe> {
  const folder = dirname(source);
  const locate = (path: string, kind: 'file' | 'folder'): string => {
    const found = statSync(resolve(folder, path), { throwIfNoEntry: false });
    // The prefix keeps a name from being read as a flag.
    if (kind === 'file' ? found?.isFile() : found?.isDirectory()) return `./${relative(folder, resolve(folder, path))}`;
    throw new InputError(`${path === source ? 'C++ entry' : manifestPath(source)}: there is no ${kind} "${path}".`);
  };
  const sources = [...new Set([source, ...(manifest.sources ?? [])].map((path) => locate(path, 'file')))];
  const flags = [
    ...(manifest.includes ?? []).map((path) => `-I${locate(path, 'folder')}`),
    ...defineFlags({ ...manifest.defines, ...params }, source, config),
  ];
  const recipe = { folder, sources, flags, optimize: manifest.optimize ?? true };
  const contents = [sources, flags, recipe.optimize, await hashedFiles(recipe), BRIDGE_BEHAVIOUR];
  return { ...recipe, digest: shortHashOf(JSON.stringify(contents)) };
}
