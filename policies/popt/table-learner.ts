import { type Access, type BuildContext, type Table, WRITEBACK } from 'cachecup/policy';
import { SampledSets } from '../parts/set-sampling.ts';
import { INTERVAL_BITS, type IntervalLearner, NO_PREDICTION } from './learner.ts';
import { INDEX_BITS, Stopwatches, VictimBuffer } from './victim-buffer.ts';

/** The paper sizes its tags for addresses this wide. */
const ADDRESS_BITS = 64;

/** The paper's hardware: a table of the last interval seen (NAPT), trained in `trainingSets` of the sets. */
export class TableLearner implements IntervalLearner {
  private readonly intervals: Table;
  private readonly known: Table;
  private readonly samples: SampledSets;
  private readonly lines: Stopwatches;
  private readonly victims: VictimBuffer;

  constructor(
    private readonly context: BuildContext,
    trainingSets: number,
    victimEntries: number,
  ) {
    const { storage, sets, ways, lineBytes } = context;
    this.intervals = storage.table('predicted interval', { entries: 1 << INDEX_BITS, bits: INTERVAL_BITS });
    this.known = storage.table('prediction valid', { entries: 1 << INDEX_BITS, bits: 1 });
    this.samples = SampledSets.spread(sets, trainingSets);
    this.lines = new Stopwatches(storage, 'line', this.samples.count, ways);
    const tagBits = ADDRESS_BITS - Math.log2(sets * lineBytes);
    this.victims = new VictimBuffer(storage, this.samples.count, victimEntries, tagBits);
  }

  recall(access: Access): void {
    const sample = this.samples.indexOf(access.set);
    if (sample >= 0) this.trainOnVictim(sample, access);
  }

  predict(access: Access): number {
    const index = this.indexOf(access);
    return this.known.get(index) === 1 ? this.intervals.get(index) : NO_PREDICTION;
  }

  age(set: number, way: number): number {
    const sample = this.samples.indexOf(set);
    return sample < 0 ? 0 : this.lines.elapsed.get(sample * this.lines.ways + way);
  }

  update(access: Access, way: number, hit: boolean, wasMeasured: boolean): void {
    const { lines, victims } = this;
    const sample = this.samples.indexOf(access.set);
    if (sample < 0) return;
    const entry = sample * lines.ways + way;
    if (access.type !== WRITEBACK) {
      if (hit && wasMeasured) this.train(lines, entry);
      else this.releaseVictim(sample, access);
      lines.tick(sample);
      victims.watches.tick(sample);
    }
    if (way === lines.ways) {
      victims.insert(sample, this.tagOf(access.address), this.indexOf(access), 0);
      return;
    }
    if (!hit && wasMeasured) {
      victims.insert(sample, this.tagOf(access.victimAddress), lines.starter.get(entry), lines.elapsed.get(entry));
    }
    lines.start(entry, this.indexOf(access));
  }

  private releaseVictim(sample: number, access: Access): void {
    const entry = this.trainOnVictim(sample, access);
    if (entry >= 0) this.victims.free(entry);
  }

  /** Gives the line's entry in the victim buffer, or -1. */
  private trainOnVictim(sample: number, access: Access): number {
    const entry = this.victims.find(sample, this.tagOf(access.address));
    if (entry >= 0) this.train(this.victims.watches, entry);
    return entry;
  }

  private train(watches: Stopwatches, entry: number): void {
    const index = watches.starter.get(entry);
    this.intervals.set(index, watches.elapsed.get(entry));
    this.known.set(index, 1);
  }

  private indexOf({ pcLow, address }: Access): number {
    return (pcLow ^ (address & (this.context.lineBytes - 1))) & ((1 << INDEX_BITS) - 1);
  }

  private tagOf(address: number): number {
    return Math.floor(address / (this.context.sets * this.context.lineBytes));
  }
}
