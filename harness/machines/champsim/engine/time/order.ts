import { Cells } from '../../../shared/engine/storage';
import { Part, Tick, time } from './part';
import { sortByClock } from './sort';

/** Ten cores of eight parts, the LLC and DRAM. */
const MOST_PARTS = 82;
/** A ranking has four bits for each pace. With more paces than fit, every tick is sorted anew. */
const RANK_BITS = 4;
const MOST_RANKED_PACES = 16;
const MEMO_BITS = 8;

/** The order of turns in a tick. It depends only on how the clocks rank, so each ranking is sorted once. */
export namespace order {
  export let count = 0;
  const base = changetype<Cells<Part>>(memory.data(MOST_PARTS * sizeof<usize>()));
  let paces = 0;
  const periods = changetype<Cells<i64>>(memory.data(MOST_PARTS * sizeof<i64>()));
  /** How far each pace's clock is ahead of the global time, as `leadsTick` begins. */
  const leads = changetype<Cells<i64>>(memory.data(MOST_PARTS * sizeof<i64>()));
  let leadsTick: Tick = 1;
  const rankings = changetype<Cells<u64>>(memory.data(sizeof<u64>() << MEMO_BITS));
  const orders = changetype<Cells<Cells<Part> | null>>(memory.data(sizeof<usize>() << MEMO_BITS));

  /** Parts must be added in base order. */
  export function add(part: Part): void {
    if (paces === 0) paceOf(time.tickLength);
    part.pace = paceOf(part.period);
    base[count++] = part;
  }

  /** Whether every tick is in base order, with a turn for each part but DRAM. */
  export function isFixed(): bool {
    for (let place = 0; place < count - 1; place++) if (base[place].pace !== 0) return false;
    return count <= 16;
  }

  export function ofTick(tick: Tick): Cells<Part> {
    advanceLeads(tick);
    const ranking = rankLeads();
    const place = i32((ranking * 0x9e3779b97f4a7c15) >> (64 - MEMO_BITS));
    const known = orders[place];
    if (known !== null && rankings[place] === ranking && paces <= MOST_RANKED_PACES) return known;
    const parts = known !== null ? known : Cells.allocate<Part>(count);
    for (let at = 0; at < count; at++) parts[at] = base[at];
    sortByClock(parts, count, leads);
    rankings[place] = ranking;
    orders[place] = parts;
    return parts;
  }

  function paceOf(period: i64): i32 {
    for (let pace = 0; pace < paces; pace++) if (periods[pace] === period) return pace;
    periods[paces] = period;
    return paces++;
  }

  function advanceLeads(tick: Tick): void {
    const elapsed = i64((tick - leadsTick) * time.tickLength);
    leadsTick = tick;
    for (let pace = 1; pace < paces; pace++) {
      const period = periods[pace];
      const lead = leads[pace] - (elapsed <= period ? elapsed : elapsed % period);
      leads[pace] = select(lead + period, lead, lead < 0);
    }
  }

  /** For each pace, the number of paces whose clocks are lower. The fastest is never ahead. */
  function rankLeads(): u64 {
    let ranking: u64 = 0;
    for (let pace = 1; pace < paces; pace++) {
      ranking <<= RANK_BITS;
      for (let other = 0; other < paces; other++) ranking += u64(leads[other] < leads[pace]);
    }
    return ranking;
  }
}
