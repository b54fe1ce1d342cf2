import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { didYouMean } from '../../base/input/suggest.ts';
import { traceLabels } from '../../trace/find.ts';

/** `mcf.trace.xz`, `mcf.trace` and `mcf`. */
function aliasesOf(path: string): string[] {
  const pieces = basename(path).normalize().split('.');
  return pieces.map((_, last) => pieces.slice(0, last + 1).join('.'));
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Finds the trace that a mix, a weight or a training pair names: by label, by file name, or as a path. */
export class TraceNames {
  /** Names are normalized, since systems differ in how they encode an accented letter. */
  private readonly byLabel: Map<string, string>;
  private readonly byAlias = new Map<string, string[]>();

  /** A path is tried in each of `folders`. */
  constructor(
    traces: readonly string[],
    private readonly folders: readonly string[],
  ) {
    this.byLabel = new Map([...traceLabels(traces)].map(([path, label]) => [label.normalize(), path]));
    for (const path of new Set(traces)) {
      for (const alias of aliasesOf(path)) this.byAlias.set(alias, [...(this.byAlias.get(alias) ?? []), path]);
    }
  }

  find(name: string): string | undefined {
    const namesakes = this.byAlias.get(name.normalize());
    const listed = this.byLabel.get(name.normalize()) ?? (namesakes?.length === 1 ? namesakes[0] : undefined);
    return listed ?? this.folders.map((folder) => resolve(folder, name)).find(isFile);
  }

  /** `where` says in an error where the name stands. */
  get(name: string, where: string): string {
    const path = this.find(name);
    if (path) return path;
    const namesakes = this.byAlias.get(name.normalize());
    if (namesakes) throw new InputError(`${where}: "${name}" could be ${namesakes.join(' or ')}. Give its path.`);
    const hint = didYouMean(name, [...this.byLabel.keys(), ...this.byAlias.keys()]);
    throw new InputError(`${where}: "${name}" is neither one of the experiment's "traces" nor a file.${hint}`);
  }
}
