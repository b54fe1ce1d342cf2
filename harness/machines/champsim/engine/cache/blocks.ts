import { allocate } from '../../../shared/engine/storage';
import { Replacement, Type } from '../../protocol';
import { Request } from '../channel/request';
import { Row, SetTable } from '../tables/set-table';
import { Duel } from './duel';

/** The value at which ageing evicts a line. */
const DISTANT = 3;

export const enum State {
  Valid = 1,
  Dirty = 2,
  Prefetched = 4,
  /** It has had a hit that was not a write's. */
  Reused = 8,
}

/** Its key is its line, or its page in a TLB. */
@unmanaged
export class Block extends Row {
  state: u8;
  /** The core that brought it. */
  core: u8;
  /** The byte offset of its address. */
  offset: u8;
  /** In a TLB, the physical page. */
  page: u32;

  is(state: State): bool {
    return (this.state & state) !== 0;
  }
}

/** A cache's blocks, and the stock replacement modules. All but LRU keep their values in the ways' ages. */
@unmanaged
export class Blocks extends SetTable<Block> {
  replacement: Replacement;
  validCount: i32;
  /** Only dpc4's `drrip` has one. */
  private duel: Duel | null;

  static of(sets: i32, ways: i32, replacement: Replacement, isDpc4: bool): Blocks {
    const blocks = allocate<Blocks>(offsetof<Blocks>());
    blocks.open(sets, ways);
    blocks.replacement = replacement;
    if (replacement === Replacement.Lru) return blocks;
    if (replacement === Replacement.Drrip && isDpc4) blocks.duel = Duel.create(sets);
    for (let set = 0; set < sets; set++) {
      for (let way = 0; way < ways; way++) blocks.setAge(set, way, replacement === Replacement.Drrip ? 0 : DISTANT);
    }
    return blocks;
  }

  noteHit(set: i32, way: i32, isWrite: bool): void {
    if (this.replacement === Replacement.Lru) {
      if (!isWrite) this.touch(set, way);
    } else if (!isWrite || this.replacement === Replacement.Srrip) {
      this.setAge(set, way, 0);
    } else if (this.replacement === Replacement.Drrip) {
      this.setAge(set, way, DISTANT - 1);
    }
  }

  /** The other stock modules have no fill callback. */
  noteFill(set: i32, way: i32, request: Request): void {
    const duel = this.duel;
    if (this.replacement === Replacement.Lru) {
      this.touch(set, way);
    } else if (duel !== null) {
      const isDistant = request.type !== Type.Write && duel.insertsDistant(set, request.core);
      this.setAge(set, way, isDistant ? DISTANT : DISTANT - 1);
    }
  }

  /** Of a set with no invalid way. ChampSim never calls its `random` module, and so takes way 0. */
  victim(set: i32): i32 {
    if (this.replacement === Replacement.Lru) return this.leastRecent(set);
    return this.replacement === Replacement.Random ? 0 : this.age(set);
  }

  private age(set: i32): i32 {
    let victim = 0;
    for (let way = 1; way < this.ways; way++) {
      victim = select(way, victim, this.ageOf(set, way) > this.ageOf(set, victim));
    }
    const lack = DISTANT - this.ageOf(set, victim);
    if (lack > 0) for (let way = 0; way < this.ways; way++) this.setAge(set, way, this.ageOf(set, way) + lack);
    return victim;
  }
}
