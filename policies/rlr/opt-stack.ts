export interface Reference {
  readonly line: number;
  /** The instruction that made it. */
  readonly pc: number;
  /** When the line is next used; Infinity for never. */
  readonly nextUse: number;
}

/** The top of one set's OPT stack (Mattson et al., 1970): its first n lines are those that n ways would hold under OPT. */
export class OptStack {
  readonly references: Reference[] = [];

  constructor(private readonly depth: number) {}

  /** The place of a line's latest reference, 0 for the top, or -1. */
  find(line: number): number {
    return this.references.findIndex((reference) => reference.line === line);
  }

  /** Puts a reference on top. Down to its old place, each level keeps the sooner needed of its line and the one falling. */
  push(reference: Reference): void {
    const { references } = this;
    const found = this.find(reference.line);
    const end = found >= 0 ? found : references.length;
    let falling = reference;
    for (let level = 0; level < end; level++) {
      if (level === 0 || falling.nextUse < references[level].nextUse) {
        [references[level], falling] = [falling, references[level]];
      }
    }
    if (end < this.depth) references[end] = falling;
  }
}
