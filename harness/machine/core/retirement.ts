import { ShapeInfo } from '../../trace/decoded/block.ts';
import { Step } from '../agenda.ts';
import { earlier } from '../clock.ts';
import type { Tally } from '../tally.ts';
import type { CoreParts } from './parts.ts';
import { Link } from './rob.ts';

export interface RetirementParts extends CoreParts {
  readonly tally: Tally;
  retireStore(): void;
  onLapEnd(): void;
  onWindowMoved(): void;
  onMilestone(): void;
}

/** The last step of a turn: it retires instructions in order. */
export function createRetirement(parts: RetirementParts): () => void {
  const { agenda, rob, tally, retireStore, onLapEnd, onWindowMoved, onMilestone } = parts;
  const { retireWidth } = parts.config;
  const l1d = parts.caches.l1d.cache;

  /** An instruction needs room in the WQ for all of its stores, even those that would merge. */
  function retireStores(count: number): boolean {
    rob.awaitsWriteRoom = count > l1d.writeRoom();
    if (rob.awaitsWriteRoom) return false;
    for (let left = count; left > 0; left--) retireStore();
    return true;
  }

  return function retire(): void {
    const { oldest: first, isCompleted, info } = rob;
    const lapEnd = rob.lapStart + rob.size;
    const end = earlier(first + tally.mayRetire(retireWidth), lapEnd);
    let instruction = first;
    for (; instruction < end && isCompleted[instruction] === 1; instruction = (instruction + 1) | 0) {
      const stores = (info[instruction] >> ShapeInfo.StoresShift) & ShapeInfo.CountMask;
      if (stores > 0 && !retireStores(stores)) break;
    }
    if (instruction === first) return;
    rob.oldest = instruction;
    rob.occupancy -= instruction - first;
    tally.untilMilestone -= instruction - first;
    if (instruction === lapEnd) onLapEnd();
    else if (instruction === end && isCompleted[end] === 1) agenda.soon(Step.Retire);
    if (rob.awaitedBranch === Link.None) agenda.soon(Step.Read);
    onWindowMoved();
    if (tally.untilMilestone <= 0) onMilestone();
  };
}
