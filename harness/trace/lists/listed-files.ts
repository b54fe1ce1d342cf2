import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { didYouMean } from '../../base/input/suggest.ts';
import { isFile, shortName } from '../names.ts';

const VARIABLE = /\$(?:\((\w+)\)|\{(\w+)\}|(\w+))/g;

function variablesIn(name: string): string[] {
  return [...name.matchAll(VARIABLE)].map((match) => match[1] ?? match[2] ?? match[3]);
}

function expand(name: string): string {
  const withValues = name.replace(VARIABLE, (whole) => process.env[variablesIn(whole)[0]] || whole);
  return withValues.replace(/^~(?=\/)/, homedir);
}

/** Finds the file that a list names. Lists travel between machines, and often leave out folders and endings. */
export class ListedFiles {
  private readonly listings = new Map<string, string[]>();
  private readonly elsewhere = (process.env.CACHECUP_TRACES ?? '').split(delimiter).filter(Boolean);

  /** A path is tried in each of `folders`. After that, its last part is tried in those of `CACHECUP_TRACES`. */
  constructor(private readonly folders: readonly string[]) {}

  /** Several if the name, with no ending, is that of several files of one folder. */
  find(name: string): string[] {
    const paths = this.placesFor(name);
    const literal = [...this.folders.map((folder) => resolve(folder, name)), ...paths].find(isFile);
    if (literal) return [literal];
    return paths.map((path) => this.withEndings(path)).find((found) => found.length > 0) ?? [];
  }

  /** `where` says in an error where the name stands, and `others` are more names that it could have been. */
  get(name: string, where: string, others: readonly string[] = []): string {
    const found = this.find(name);
    if (found.length === 1) return found[0];
    if (found.length > 1) throw new InputError(`${where}: "${name}" could be ${found.join(' or ')}. Give its path.`);
    const unset = variablesIn(name).find((variable) => !process.env[variable]);
    if (unset) throw new InputError(`${where}: "${name}" needs the variable ${unset}, which is not set. Export it.`);
    const folders = [...new Set(this.placesFor(name).map(dirname))];
    const nearby = folders.flatMap((folder) => this.namesIn(folder)).flatMap((file) => [file, shortName(file)]);
    const hint =
      didYouMean(basename(name), [...others, ...nearby]) || ' Give its path, or its folder in CACHECUP_TRACES.';
    throw new InputError(`${where}: "${name}" is no trace in ${folders.join(' or ')}.${hint}`);
  }

  private placesFor(name: string): string[] {
    // A list for wget names the files that it left.
    const path = /^(https?|ftp):\/\//.test(name) ? basename(name) : expand(name);
    // `x/a x/b` is two names, and must not pass for the file `b` of another machine.
    const forms = /\s/.test(dirname(name)) ? [path] : [path, basename(path)];
    return [
      ...this.folders.map((folder) => resolve(folder, path)),
      ...this.elsewhere.flatMap((folder) => forms.map((form) => resolve(folder, form))),
    ];
  }

  private withEndings(path: string): string[] {
    const isNamed = (file: string): boolean => {
      return [file, file.replace(/\.(xz|gz|bz2|zstd?)$/i, ''), shortName(file)].some(
        (form) => form.normalize() === basename(path).normalize(),
      );
    };
    const files = this.namesIn(dirname(path)).filter(isNamed);
    return files.map((file) => join(dirname(path), file)).filter(isFile);
  }

  private namesIn(folder: string): string[] {
    try {
      if (!this.listings.has(folder)) this.listings.set(folder, readdirSync(folder).sort());
    } catch {
      this.listings.set(folder, []);
    }
    return this.listings.get(folder) ?? [];
  }
}
