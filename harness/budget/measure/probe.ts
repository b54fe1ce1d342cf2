import { isStored, remembered, storeFile } from '../../base/built-files.ts';
import { InputError, RunError } from '../../base/errors.ts';
import { findProgram, runTool } from '../../base/programs.ts';
import { buildKey, withLibrary } from '../../loaders/cpp/compile.ts';
import { globalsOf } from '../../loaders/cpp/inspect/globals.ts';
import type { Recipe } from '../../loaders/cpp/recipe.ts';
import { DebugInfo, type Field } from './dwarf.ts';

/** A global or static variable. Its offset is into the library, or into the library's thread-local storage. */
export interface Variable {
  readonly offset: number;
  readonly bytes: number;
  readonly isThreadLocal: boolean;
  /** The name by which a run reports the heap that it holds. A thread's own variable has none. */
  readonly linkerName?: string;
  /** As a manifest names it. */
  readonly name: string;
  /** The compiler's note of whether the static of this name has been constructed. */
  readonly isGuard: boolean;
  readonly fields: readonly Field[];
}

/** An entry built for measuring. */
export interface Probe {
  /** The library's name in the store. */
  readonly library: string;
  readonly variables: readonly Variable[];
  readonly asksForConfig: boolean;
}

const SYMBOL_LINE = /^\s*\d+: (\w+)\s+(\w+) (OBJECT|TLS)\s+\w+\s+\w+\s+\d+ (.+)$/gm;
const GUARD_PREFIX = 'guard variable for ';

/** Where a build keeps the state that a module does not declare as a global: its object, and `block.lru`. */
const STATE_PREFIX = 'cachecup_state::';

async function binutil(name: string, words: readonly string[], input?: string): Promise<string> {
  if (!findProgram(name)) throw new InputError(`measuring a C++ entry needs ${name}. Install binutils.`);
  const { ok, stdout, stderr } = await runTool([name, ...words], undefined, input);
  if (!ok) throw new RunError(`${name} cannot read the compiled entry: ${stderr.trim()}`);
  return stdout;
}

/** readelf can demangle only from binutils 2.36 on, which many clusters lack. */
async function symbolsOf(files: readonly string[]): Promise<string> {
  return binutil('c++filt', ['--no-verbose'], await binutil('readelf', ['--syms', '--wide', ...files]));
}

/** `Predictor::train(unsigned long) const::hand` is `Predictor::train::hand` to a manifest. */
function plainName(symbol: string): string {
  const plain = symbol.replace(/\(anonymous namespace\)::|\[abi:\w+\]|(?<=.)\([^()]*\)( const)?/, '');
  return plain === symbol ? symbol.replace(GUARD_PREFIX, '').replace(STATE_PREFIX, '') : plainName(plain);
}

async function describe(library: string, entryObjects: readonly string[]): Promise<Probe> {
  const entrySymbols = await symbolsOf(entryObjects);
  const ownNames = new Set([...entrySymbols.matchAll(SYMBOL_LINE)].map((match) => match[4]));
  const debugInfo = new DebugInfo(await binutil('readelf', ['--debug-dump=info', library]));
  const linkerNames = new Map(globalsOf(library).map(({ offset, name }) => [offset, name]));
  const variables = new Map<string, Variable>();
  for (const [, address, size, type, symbol] of (await symbolsOf([library])).matchAll(SYMBOL_LINE)) {
    if (!ownNames.has(symbol)) continue;
    const place = { offset: Number.parseInt(address, 16), bytes: Number(size) };
    const isThreadLocal = type === 'TLS';
    variables.set(`${type} ${address}`, {
      ...place,
      isThreadLocal,
      linkerName: isThreadLocal ? undefined : linkerNames.get(place.offset),
      name: plainName(symbol),
      isGuard: symbol.startsWith(GUARD_PREFIX) || symbol === '__tls_guard',
      fields: debugInfo.fieldsOf({ name: plainName(symbol), ...place, dimensions: [] }, isThreadLocal),
    });
  }
  return {
    library: await storeFile(library),
    variables: [...variables.values()].sort((one, other) => one.offset - other.offset),
    asksForConfig: entrySymbols.includes('UND get_config_number()'),
  };
}

export function probeOf(recipe: Recipe): Promise<Probe> {
  const build = (): Promise<Probe> => withLibrary(recipe, 'probe', describe);
  return remembered(buildKey(recipe, 'budget/measure/probe'), build, ({ library }) => isStored(library));
}
