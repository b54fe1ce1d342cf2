import type { Access, Storage, Table } from 'cachecup/policy';
import { ConfidentValues } from '../parts/confident-values.ts';
import { ABSENT, LruTags, Tags } from '../parts/tag-directory.ts';

export const BUCKET_BITS = 5;
export const TIME_BITS = 31;

const TIME_MASK = 2 ** TIME_BITS - 1;
const ENTRIES = 512;
const SAFE_CONFIDENCE = 2;
/** The bucket of a pc that has not been measured yet. No distance falls in it. */
const UNMEASURED = (1 << BUCKET_BITS) - 1;

/** Distances 0, 1-2, 3-6 and so on fall in buckets 0, 1, 2 and so on. */
export const bucketOf = (distance: number): number => 31 - Math.clz32(distance + 1);
export const longestDistanceOf = (bucket: number): number => 2 ** (bucket + 1) - 2;

/** Learns the bucket of each pc's reuse distance. A pc watches one of its lines at a time, until that is used again. */
export class BucketPredictor {
  private readonly pcs: LruTags;
  private readonly buckets: ConfidentValues;
  private readonly watchedLines: Tags;
  private readonly watchStarts: Table;

  constructor(
    storage: Storage,
    private readonly topBucket: number,
  ) {
    const shape = { sets: 1, ways: ENTRIES, tagBits: 32 };
    this.pcs = new LruTags(storage, 'predictor', shape);
    this.buckets = new ConfidentValues(storage, 'predictor bucket', ENTRIES, BUCKET_BITS);
    this.watchedLines = new Tags(storage, 'watch', shape);
    this.watchStarts = storage.table('watch start', { entries: ENTRIES, bits: TIME_BITS });
  }

  /** Learns from a demand access, and predicts its bucket. With no safe prediction that is 0: due at once. */
  observe(access: Access, time: number): number {
    const now = time & TIME_MASK;
    const watcher = this.watchedLines.find(access.line);
    if (watcher !== ABSENT) this.endWatch(watcher, this.watchedBucket(watcher, now));
    const entry = this.entryOf(access.pcLow);
    // The paper lets a line that never returns block its pc for ever.
    if (this.watchedLines.isValid(entry) && this.watchedBucket(entry, now) === this.topBucket) {
      this.endWatch(entry, this.topBucket);
    }
    if (!this.watchedLines.isValid(entry)) {
      this.watchedLines.assign(entry, access.line);
      this.watchStarts.set(entry, now);
    }
    return this.buckets.confidence(entry) >= SAFE_CONFIDENCE ? this.buckets.value(entry) : 0;
  }

  private entryOf(pc: number): number {
    let entry = this.pcs.find(pc);
    if (entry === ABSENT) {
      entry = this.pcs.insert(pc);
      this.buckets.reset(entry, UNMEASURED);
      this.watchedLines.invalidate(entry);
    }
    this.pcs.touch(entry);
    return entry;
  }

  private watchedBucket(entry: number, now: number): number {
    const accessesBetween = (now - this.watchStarts.get(entry) - 1) & TIME_MASK;
    return Math.min(bucketOf(accessesBetween), this.topBucket);
  }

  private endWatch(entry: number, bucket: number): void {
    this.buckets.observe(entry, bucket);
    this.watchedLines.invalidate(entry);
  }
}
