import type { Config } from '../../policy/config.ts';
import { ChangedBits } from './bits.ts';
import type { Region } from './memory.ts';
import { findSetIndex, SAMPLED_SHARE, type SetIndex, setOf } from './set-index.ts';
import { powerOfTwoFrom, type Usage } from './usage.ts';

/** Elements of one size that stay where they are: a field of a variable, or like blocks of the heap. */
export interface Shape {
  readonly symbol: string;
  readonly region: Region;
  readonly elementBytes: number;
  /** Its dimensions, outermost first. */
  readonly counts: readonly number[];
  /** Otherwise the elements are guessed from the pattern of changes. */
  readonly isTyped: boolean;
  readonly isEngine?: boolean;
  /** Visits their offsets in order. */
  forEachElement(visit: (offset: number) => void): void;
}

/** The part of a table that is wiped, and so not counted. */
export interface Cut {
  /** A mask for each byte of an element. */
  readonly deadBits?: Uint8Array;
  /** The elements of all other sets are wiped whole. */
  readonly keptSets?: ReadonlySet<number>;
}

/** What has changed in a `Shape` so far. */
export class Table {
  cut: Cut = {};
  /** The elements that have changed, and the offset of each. */
  readonly changed: number[] = [];
  readonly offsets: number[] = [];
  readonly setIndex: SetIndex | undefined;
  /** Of all its elements. */
  readonly count: number;

  constructor(
    readonly shape: Shape,
    private readonly config: Config,
  ) {
    const { region, elementBytes, counts } = shape;
    const inFirstHalf: number[] = [];
    let element = 0;
    shape.forEachElement((offset) => {
      if (region.bits.count(offset, elementBytes) > 0) {
        this.changed.push(element);
        this.offsets.push(offset);
        if (region.firstHalfBits.count(offset, elementBytes) > 0) inFirstHalf.push(element);
      }
      element++;
    });
    this.count = element;
    this.setIndex = findSetIndex(counts, { inFirstHalf, ever: this.changed }, config);
  }

  isKept(element: number, { keptSets }: Cut = this.cut): boolean {
    return !keptSets || !this.setIndex || keptSets.has(setOf(this.setIndex, element));
  }

  /** Those whose elements have changed and are kept; none if it is not indexed by set. */
  usedSets(): number[] {
    const { setIndex } = this;
    if (!setIndex) return [];
    const sets = new Set(this.changed.filter((element) => this.isKept(element)).map((at) => setOf(setIndex, at)));
    return [...sets].sort((one, other) => one - other);
  }

  /** All the kept elements, laid over each other. */
  folded(): ChangedBits {
    const { region, elementBytes } = this.shape;
    const folded = new ChangedBits(elementBytes);
    for (const [place, element] of this.changed.entries()) {
      if (this.isKept(element)) region.bits.foldInto(folded, this.offsets[place], elementBytes);
    }
    return folded;
  }

  /** `samples` are the lists of sets that other tables keep to. */
  usage(samples: readonly (readonly number[])[] = []): Usage[] {
    const { symbol, region, elementBytes, isTyped, isEngine } = this.shape;
    const { deadBits } = this.cut;
    let seenBits = 0;
    let widest = 0;
    for (const [place, element] of this.changed.entries()) {
      const bits = this.isKept(element) ? region.bits.count(this.offsets[place], elementBytes, deadBits) : 0;
      seenBits += bits;
      widest = Math.max(widest, bits);
    }
    if (seenBits === 0) return [];
    const bits = this.folded().count(0, elementBytes, deadBits);
    const elements = isTyped ? { count: this.count, widest } : undefined;
    return [{ symbol, seenBits, bits, elements, isEngine, ...this.extent(samples) }];
  }

  private extent(samples: readonly (readonly number[])[]): Pick<Usage, 'entries' | 'sampledSets'> {
    const { setIndex, changed } = this;
    if (!setIndex) return { entries: this.entriesInUse() };
    const { sets } = this.config.llc;
    const copies = new Set(changed.map((element) => Math.floor(element / (setIndex.perSet * setIndex.rows)))).size;
    const used = this.usedSets();
    if (used.length > SAMPLED_SHARE * sets) return { entries: copies * sets * setIndex.perSet };
    // A flag that is rarely set may not have changed in every sampled set.
    const covers = samples.filter(
      (sample) => sample.length <= 2 * used.length && used.every((set) => sample.includes(set)),
    );
    const sampledSets = Math.max(used.length, ...covers.map((sample) => sample.length));
    return { entries: copies * sampledSets * setIndex.perSet, sampledSets };
  }

  /** Arrays are often sized for the largest config, so only the part up to the last change counts. */
  private entriesInUse(): number {
    const { counts, isTyped } = this.shape;
    if (!isTyped || counts.length === 0) return this.count;
    const perRow = this.count / counts[0];
    const reached = Math.floor(this.changed[this.changed.length - 1] / perRow) + 1;
    return perRow * Math.min(counts[0], powerOfTwoFrom(reached));
  }
}
