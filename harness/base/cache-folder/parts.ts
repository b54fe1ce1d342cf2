import { utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { cachePath } from '../paths.ts';
import type { Allowance } from './allowance.ts';
import { mayAddTraces } from './limit.ts';
import { type Pieces, readPart, storedBytes, writePart } from './part-file.ts';

/** A disk that falls this many parts behind misses some, and the run does not wait for it. */
const LONGEST_QUEUE = 12;

/** By path. Another core of a mix may want a part before it has reached the disk. */
const queued = new Map<string, Pieces>();

/** One run's use of the numbered parts of one decoded trace. It reads ahead and writes behind. */
export class CachedParts {
  private readonly folder: string;
  private allowance: Allowance | undefined;
  private mayWrite = mayAddTraces();
  private ahead: { part: number; outcome: ReturnType<typeof readPart> } | undefined;
  private damagedPart = -1;
  private queueLength = 0;
  private writes: Promise<void> = Promise.resolve();

  constructor(private readonly name: string) {
    this.folder = cachePath('traces', name);
  }

  /** It is word-aligned. Undefined if it is missing or damaged. */
  async read(part: number): Promise<Buffer | undefined> {
    // Marks the trace as in use. A read-only cache still serves.
    utimes(this.pathOf(0), new Date(), new Date()).catch(() => {});
    const early = this.ahead?.part === part ? await this.ahead.outcome : undefined;
    const outcome = typeof early === 'object' ? early : await this.fetch(part);
    this.damagedPart = outcome === 'damaged' ? part : -1;
    if (typeof outcome === 'string') return undefined;
    this.ahead = { part: part + 1, outcome: this.fetch(part + 1) };
    return outcome;
  }

  /** Keeps the part that `read` has just failed to give, if there is room. */
  offer(part: number, content: Pieces): void {
    const isRepair = part === this.damagedPart;
    if (!this.mayWrite || this.queueLength === LONGEST_QUEUE || (this.allowance?.isRefused && !isRepair)) return;
    const path = this.pathOf(part);
    queued.set(path, content);
    this.queueLength++;
    this.writes = this.writes.then(async () => {
      try {
        if (this.mayWrite) await (isRepair ? writePart(path, content, 'w') : this.add(path, content));
      } catch {
        // A full or read-only disk costs only time.
        this.mayWrite = false;
      }
      queued.delete(path);
      this.queueLength--;
    });
  }

  async close(): Promise<void> {
    await this.writes;
    await this.allowance?.close().catch(() => {});
  }

  private pathOf(part: number): string {
    return join(this.folder, String(part));
  }

  private async fetch(part: number): ReturnType<typeof readPart> {
    const pieces = queued.get(this.pathOf(part));
    return pieces ? Buffer.concat(pieces) : readPart(this.pathOf(part));
  }

  private async add(path: string, content: Pieces): Promise<void> {
    this.allowance ??= new (await import('./allowance.ts')).Allowance({ section: 'traces', name: this.name });
    const bytes = storedBytes(content);
    if ((await this.allowance.spend(bytes)) && !(await writePart(path, content, 'wx'))) this.allowance.refund(bytes);
  }
}
