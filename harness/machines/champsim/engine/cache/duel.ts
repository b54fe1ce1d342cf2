import { allocate, Cells, trailing } from '../../../shared/engine/storage';

const MOST_CORES = 10;
const SELECTOR_MAX = 1023;
const SELECTOR_MIDDLE = 512;
/** One in this many far insertions is not distant. */
const NEAR_INTERVAL = 32;

/** The set duel of dpc4's `drrip`. */
@unmanaged
export class Duel {
  private classes: i32;
  private farInsertions: i32;

  static create(sets: i32): Duel {
    const duel = allocate<Duel>(offsetof<Duel>() + MOST_CORES * sizeof<i32>());
    if (sets === 256 || sets === 512) duel.classes = 16;
    else duel.classes = sets >= 64 ? 8 : 4;
    for (let core = 0; core < MOST_CORES; core++) duel.selectors[core] = SELECTOR_MIDDLE;
    return duel;
  }

  private get selectors(): Cells<i32> {
    return trailing<Duel, Cells<i32>>(this);
  }

  /** Counts an install that is not a write. */
  insertsDistant(set: i32, core: i32): bool {
    const setClass = (set - set / this.classes) & (this.classes - 1);
    const selector = this.selectors[core];
    if (setClass === 0) this.selectors[core] = max(selector - 1, 0);
    if (setClass === 1) this.selectors[core] = min(selector + 1, SELECTOR_MAX);
    const isFar = setClass === 0 || (setClass > 1 && selector >= SELECTOR_MIDDLE);
    if (!isFar) return false;
    this.farInsertions = (this.farInsertions + 1) % NEAR_INTERVAL;
    return this.farInsertions !== 0;
  }
}
