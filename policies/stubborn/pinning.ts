import { type Access, type BuildContext, isDemand, type SetLines, type Table, WRITEBACK } from 'cachecup/policy';
import { Bimodal } from '../parts/bimodal.ts';
import { LruStack } from '../parts/lru-stack.ts';
import { Rrip } from '../parts/rrip.ts';

/** How a set behaves for now: its base policy, and how many of its lines may be pinned. A quota of 0 ignores pins. */
export interface Rule {
  readonly base: 'lru' | 'srrip' | 'brrip';
  readonly quota: number;
}

/** A pin bit for each line, over the state of whichever base policies the rules name. */
export class Pinning {
  private readonly ways: number;
  private readonly pins: Table;
  private readonly stack?: LruStack;
  private readonly rrip?: Rrip;
  private readonly bimodal?: Bimodal;

  constructor({ sets, ways, storage }: BuildContext, rules: readonly Rule[]) {
    const bases = new Set(rules.map((rule) => rule.base));
    this.ways = ways;
    this.pins = storage.table('pin', { entries: sets * ways, bits: 1 });
    if (bases.has('lru')) this.stack = new LruStack(storage, 'LRU depth', sets, ways);
    if (bases.has('srrip') || bases.has('brrip')) this.rrip = new Rrip(storage, sets, ways);
    if (bases.has('brrip')) this.bimodal = new Bimodal(storage);
  }

  victim({ set, type }: Access, lines: SetLines, { base, quota }: Rule): number {
    const { ways, stack, rrip } = this;
    const invalid = lines.firstInvalid();
    if (invalid >= 0) return invalid;
    const heedsPins = quota > 0;
    // A writeback cannot bypass a frozen set. It always takes the same way, so the others stay frozen.
    if (heedsPins && this.pinCount(set) === ways) return type === WRITEBACK ? ways - 1 : ways;
    return base === 'lru'
      ? this.oldestWay(stack as LruStack, set, heedsPins)
      : this.distantWay(rrip as Rrip, set, heedsPins);
  }

  hit(set: number, way: number): void {
    this.stack?.touch(set, way);
    this.rrip?.set(set, way, 0);
  }

  fill({ set, type }: Access, way: number, { base, quota }: Rule): void {
    const { rrip } = this;
    this.pins.set(set * this.ways + way, isDemand(type) && this.pinCount(set) < quota ? 1 : 0);
    this.stack?.touch(set, way);
    rrip?.set(set, way, base !== 'brrip' || this.bimodal?.next() ? rrip.long : rrip.distant);
  }

  clearPins(): void {
    for (let index = 0; index < this.pins.entries; index++) this.pins.set(index, 0);
  }

  private pinCount(set: number): number {
    let count = 0;
    for (let way = 0; way < this.ways; way++) count += this.pins.get(set * this.ways + way);
    return count;
  }

  private mayLeave(set: number, way: number, heedsPins: boolean): boolean {
    return !heedsPins || this.pins.get(set * this.ways + way) === 0;
  }

  private oldestWay(stack: LruStack, set: number, heedsPins: boolean): number {
    let oldest = -1;
    for (let way = 0; way < this.ways; way++) {
      if (!this.mayLeave(set, way, heedsPins)) continue;
      if (oldest < 0 || stack.depth(set, way) > stack.depth(set, oldest)) oldest = way;
    }
    return oldest;
  }

  private distantWay(rrip: Rrip, set: number, heedsPins: boolean): number {
    for (;;) {
      for (let way = 0; way < this.ways; way++) {
        if (rrip.get(set, way) === rrip.distant && this.mayLeave(set, way, heedsPins)) return way;
      }
      rrip.age(set);
    }
  }
}
