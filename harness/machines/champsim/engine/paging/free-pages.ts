import { Cells } from '../../../shared/engine/storage';
import { onPagesReused } from '../events';
import { Spec } from '../spec';
import { PAGE_BITS } from '../units';
import { TWISTER_WORDS, twister } from './twister';

const FIRST_PAGE: u32 = 256;
const FIRST_FRONT: u32 = 1 << 17;
const FRONT_GROWTH: u32 = 8;

/** The free list of physical pages. Only its front is worked out, and a longer one if that runs out. */
export namespace freePages {
  let length: u32 = 0;
  let taken: u32 = 0;
  let isShuffled: bool = false;
  let seed: u64 = 0;
  let front = changetype<Cells<u32>>(0);
  let frontLength: u32 = 0;

  export function build(machine: Spec): void {
    length = u32(machine.part('dram').long('bytes') >> PAGE_BITS) - FIRST_PAGE;
    isShuffled = machine.flag('shufflesPages');
    seed = machine.long('pageSeed');
  }

  export function take(): u32 {
    if (isShuffled && taken === frontLength) shuffle(min(length, max(FIRST_FRONT, frontLength * FRONT_GROWTH)));
    const page = FIRST_PAGE + (isShuffled ? front[taken] : taken);
    if (++taken === length) {
      taken = 0;
      onPagesReused();
    }
    return page;
  }

  /** libstdc++'s shuffle, which gets two positions from each draw. */
  function shuffle(kept: u32): void {
    front = Cells.allocate<u32>(kept);
    frontLength = kept;
    twister.seed(seed);
    twister.twist();
    swapIn(1, u32(twister.outputs[0] >> 63));
    const end = u64(length);
    let used = 1;
    for (let place: u64 = 2; place < end; used++) {
      if (used === TWISTER_WORDS) {
        twister.twist();
        used = 0;
      }
      const draw = twister.outputs[used];
      const rest = draw * (place + 1);
      const range = (place + 1) * (place + 2);
      if (rest * (place + 2) < range && rest * (place + 2) < (0 - range) % range) continue;
      // The top half of a draw nearly always shows that neither swap reaches the front.
      if (min((draw >> 32) * place, (rest >> 32) * place) >> 32 < u64(kept)) {
        swapIn(u32(place), highHalf(draw, place + 1));
        swapIn(u32(place + 1), highHalf(rest, place + 2));
      }
      place += 2;
    }
  }

  /** Until it is swapped, a place holds its own number. What lies past the front never comes back into it. */
  function swapIn(place: u32, lower: u32): void {
    if (lower >= frontLength) return;
    if (place < frontLength) front[place] = front[lower];
    front[lower] = place;
  }

  /** Of the 128-bit product. */
  function highHalf(draw: u64, factor: u64): u32 {
    return u32(((draw >> 32) * factor + ((u64(u32(draw)) * factor) >> 32)) >> 32);
  }
}
