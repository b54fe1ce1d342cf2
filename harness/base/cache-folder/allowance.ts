import { mkdir, stat, utimes, writeFile } from 'node:fs/promises';
import { cachePath } from '../paths.ts';
import { book, type Item } from './books.ts';
import { takeRoom } from './room.ts';

const LARGEST_BOOKING = 64_000_000;
const STALE_MS = 24 * 3600 * 1000;

/**
 * The room that one run has booked for one trace.
 *
 * A study that goes round more traces than fit would never hit if each pushed out the oldest. So, as in LIRS, a trace
 * that finds the cache full is refused, and next time displaces only traces that have not been used since.
 */
export class Allowance {
  isRefused = false;
  private left = 0;
  private booked = 0;
  private readonly startedAt = new Date();
  /** Its time is the start of the last run that was refused. */
  private readonly refusal: string;

  constructor(private readonly item: Item) {
    this.refusal = cachePath(item.section, `${item.name}.refused`);
  }

  async spend(bytes: number): Promise<boolean> {
    if (bytes > this.left && !this.isRefused) await this.extend(bytes);
    if (bytes > this.left) return false;
    this.left -= bytes;
    return true;
  }

  refund(bytes: number): void {
    this.left += bytes;
  }

  async close(): Promise<void> {
    const unused = this.left;
    this.left = 0;
    if (unused > 0) await book(this.item, -unused);
    if (!this.isRefused) return;
    await writeFile(this.refusal, '');
    await utimes(this.refusal, this.startedAt, this.startedAt);
  }

  /** Bookings double in size, so that a short run holds little and a long one seldom asks. */
  private async extend(bytes: number): Promise<void> {
    const refusedAt = (await stat(this.refusal).catch(() => undefined))?.mtimeMs ?? 0;
    const idleSince = Math.max(refusedAt, Date.now() - STALE_MS);
    const granted = await takeRoom(this.item, {
      least: bytes - this.left,
      most: Math.max(bytes, Math.min(this.booked, LARGEST_BOOKING)),
      yields: ({ section }, lastUsed) => section === 'traces' && lastUsed < idleSince,
    });
    this.isRefused = granted === 0;
    this.left += granted;
    this.booked += granted;
    if (granted > 0) await mkdir(cachePath(this.item.section, this.item.name), { recursive: true });
  }
}
