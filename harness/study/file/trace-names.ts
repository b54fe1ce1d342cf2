import { basename } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { traceLabels } from '../../trace/find.ts';
import { ListedFiles } from '../../trace/lists/listed-files.ts';

/** `mcf.trace.xz`, `mcf.trace` and `mcf`. */
function aliasesOf(path: string): string[] {
  const pieces = basename(path).normalize().split('.');
  return pieces.map((_, last) => pieces.slice(0, last + 1).join('.'));
}

/** Finds the trace that a mix, a weight or a training pair names: by label, by file name, or as a path. */
export class TraceNames {
  /** Names are normalized, since systems differ in how they encode an accented letter. */
  private readonly byLabel: Map<string, string>;
  private readonly byAlias = new Map<string, string[]>();
  private readonly files: ListedFiles;

  /** A path is tried in each of `folders`. */
  constructor(
    private readonly traces: readonly string[],
    folders: readonly string[],
  ) {
    this.files = new ListedFiles(folders);
    this.byLabel = new Map([...traceLabels(traces)].map(([path, label]) => [label.normalize(), path]));
    for (const path of new Set(traces)) {
      for (const alias of aliasesOf(path)) this.byAlias.set(alias, [...(this.byAlias.get(alias) ?? []), path]);
    }
  }

  find(name: string): string | undefined {
    const found = this.candidates(name);
    return found.length === 1 ? found[0] : undefined;
  }

  /** `where` says in an error where the name stands. */
  get(name: string, where: string): string {
    return this.only(name, where) ?? this.files.get(name, where, [...this.byLabel.keys(), ...this.byAlias.keys()]);
  }

  /** Undefined for a name that is not one of the traces'. */
  findListed(name: string, where: string): string | undefined {
    const path = this.only(name, where);
    return path && this.traces.includes(path) ? path : undefined;
  }

  private only(name: string, where: string): string | undefined {
    const found = this.candidates(name);
    if (found.length > 1) throw new InputError(`${where}: "${name}" could be ${found.join(' or ')}. Give its path.`);
    return found[0];
  }

  private candidates(name: string): string[] {
    const labelled = this.byLabel.get(name.normalize());
    if (labelled) return [labelled];
    const namesakes = this.byAlias.get(name.normalize()) ?? [];
    if (namesakes.length === 1) return namesakes;
    const files = this.files.find(name);
    // A file of just that name settles which of the namesakes is meant.
    return namesakes.length === 0 || files.some((file) => basename(file) === name) ? files : namesakes;
  }
}
