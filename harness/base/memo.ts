import { readFileSync } from 'node:fs';
import { digestOf } from './hash.ts';
import { cachePath } from './paths.ts';

export type MemoSection = 'digests' | 'entries' | 'audits' | 'estimates';

/** A JSON value that the cache folder keeps under a key, only to save time. */
export class Memo<Value> {
  private readonly name: string;

  constructor(
    private readonly section: MemoSection,
    key: unknown,
  ) {
    this.name = digestOf(key);
  }

  /** Undefined if it is missing or damaged. */
  read(): Value | undefined {
    try {
      const { value, checksum } = JSON.parse(readFileSync(this.path, 'utf8'));
      return checksum === digestOf([this.name, value]) ? value : undefined;
    } catch {
      return undefined;
    }
  }

  async write(value: Value): Promise<void> {
    const { writeAtomically } = await import('./write-atomically.ts');
    const text = JSON.stringify({ value, checksum: digestOf([this.name, value]) });
    // A cache that cannot be written costs only time.
    await writeAtomically(this.path, text).catch(() => undefined);
  }

  /** What is kept, if it `holds` still; otherwise what `compute` gives now, which is then kept. */
  async recall(compute: () => Promise<Value>, holds: (value: Value) => boolean = () => true): Promise<Value> {
    const kept = this.read();
    if (kept !== undefined && holds(kept)) return kept;
    const value = await compute();
    await this.write(value);
    return value;
  }

  private get path(): string {
    return cachePath(this.section, `${this.name}.json`);
  }
}
