import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isFile } from '../../../base/file-kinds.ts';
import { fileError } from '../../../base/input/file-error.ts';

/** These are the simulator's wherever they lie. */
const CHIEF_HEADERS = /^(cache|modules|ooo_cpu|champsim|champsim_constants)\.h$/;
/** A policy may have a header of its own by one of these names. */
const LESSER_HEADERS =
  /^(access_type|address|bandwidth|block|channel|chrono|extent|instruction|memory_class|operable|uncore|util|msl\/(bits|fwcounter)|util\/(algorithm|bits|span|to_underlying|units))\.h$/;

const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*(?:"([^"\n]+)"|<([^>\n]+)>|(\w+))/gm;
const COMMENT_OR_STRING = /\/\/(?:\\\n|[^\n])*|\/\*[\s\S]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'/g;
/** What lies between `#if 0` and the next conditional, if that ends it. */
const SWITCHED_OFF =
  /^[ \t]*#[ \t]*if[ \t]+0[ \t]*\n(?:(?![ \t]*#[ \t]*(?:if|el|endif)).*\n)*(?=[ \t]*#[ \t]*(?:el|endif))/gm;
/** A module lies at most this far below its repository: `replacement/NAME/`. */
const LEVELS_BELOW_ROOT = 2;

/** A source without its comments, and without its strings but for the names of files. */
export function codeOf(path: string): string {
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    throw fileError(path, 'C++ source', error);
  }
  const isKept = (token: string): boolean => /^"[^"]*\.\w+"$/.test(token);
  return text
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n')
    .replace(COMMENT_OR_STRING, (token) => (isKept(token) ? token : ' '))
    .replace(SWITCHED_OFF, '');
}

/** Where ChampSim's builds also look for a module's headers: its repository's `inc/`, and the other modules. */
export function repositoryFolders(folder: string): string[] {
  const levels = Array.from({ length: LEVELS_BELOW_ROOT + 1 }, (_, level) =>
    resolve(folder, '../'.repeat(level), 'inc'),
  );
  const parent = dirname(folder);
  const siblings = basename(parent) === 'replacement' ? readdirSync(parent, { withFileTypes: true }) : [];
  const modules = siblings.filter((entry) => entry.isDirectory()).map(({ name }) => join(parent, name));
  return [...levels, ...modules.sort()];
}

/** Follows `#include` lines by their text alone, whatever conditions but `#if 0` surround them. All paths are absolute. */
export class IncludeScan {
  /** The policy's own files and their code, each after those that it includes. */
  readonly files = new Map<string, string>();
  /** Those of them that another includes. */
  readonly included = new Set<string>();
  /** Where the files look for the simulator's headers. */
  readonly standIns = new Set<string>();
  /** Those of the `fallbacks` in which something was found. */
  readonly usedFallbacks = new Set<string>();
  private readonly seen = new Set<string>();

  constructor(
    /** The policy's own comes first. */
    private readonly folders: readonly string[],
    private readonly fallbacks: readonly string[],
    /** For `#include MACRO`. */
    private readonly defines: Readonly<Record<string, unknown>> = {},
  ) {}

  get code(): string {
    return [...this.files.values()].join('\n');
  }

  add(file: string): this {
    if (this.seen.has(file)) return this;
    this.seen.add(file);
    const code = codeOf(file);
    for (const [, quoted, angled, macro] of code.matchAll(INCLUDE)) {
      const name = quoted ?? angled ?? this.expand(macro, code);
      if (name) this.follow(name, angled ? this.folders : [dirname(file), ...this.folders]);
    }
    this.files.set(file, code);
    return this;
  }

  private expand(macro: string, code: string): string | undefined {
    const value = this.defines[macro] ?? new RegExp(`#\\s*define\\s+${macro}\\s+(\\S+)`).exec(code + this.code)?.[1];
    return /^["<](.+)[">]$/.exec(String(value))?.[1];
  }

  private follow(name: string, near: readonly string[]): void {
    const plain = name.replace(/^(\.\.?\/)*(inc\/)?/, '');
    const holds = (folder: string): boolean => isFile(resolve(folder, name));
    const home = near.find(holds);
    const isAmongSimulators = (folder: string): boolean =>
      isFile(`${resolve(folder, name).slice(0, -plain.length)}cache.h`);
    if (CHIEF_HEADERS.test(plain) || (LESSER_HEADERS.test(plain) && (!home || isAmongSimulators(home)))) {
      this.standIns.add(resolve(near[0], name));
      return;
    }
    const found = home ?? this.fallbacks.find(holds);
    if (!found) return;
    if (!home) this.usedFallbacks.add(found);
    this.included.add(resolve(found, name));
    this.add(resolve(found, name));
  }
}
