import type { Tally } from '../tally.ts';
import type { LoadStore } from './load-store.ts';
import type { CoreParts } from './parts.ts';

export interface Retirement {
  retire(): void;
  /** While this is false, only a completion or the L1D's tick can change it. */
  canRetire(): boolean;
}

/** Retires instructions in order. `onLapEnd` is called when the last of a lap has left. */
export function createRetirement(
  parts: CoreParts,
  loadStore: LoadStore,
  tally: Tally,
  onLapEnd: () => void,
): Retirement {
  const { rob } = parts;
  const { size, isCompleted, storeCount } = rob;
  const { retireWidth } = parts.config;
  const l1d = parts.caches.l1d.cache;

  const isRetirable = (instruction: number): boolean =>
    isCompleted[instruction] === 1 && storeCount[instruction] <= l1d.writeRoom();

  function retire(): void {
    const first = rob.oldest;
    if (isCompleted[first] === 0) return;
    const lapEnd = rob.lapStart + size;
    const end = Math.min(first + tally.mayRetire(retireWidth), lapEnd);
    let instruction = first;
    for (; instruction < end && isRetirable(instruction); instruction++) {
      if (storeCount[instruction] > 0) loadStore.retireStores(storeCount[instruction]);
    }
    rob.oldest = instruction;
    rob.occupancy -= instruction - first;
    tally.untilMilestone -= instruction - first;
    if (instruction === lapEnd) onLapEnd();
  }

  return { retire, canRetire: () => isRetirable(rob.oldest) };
}
