import type { BuildContext, Storage, Table } from 'cachecup/policy';
import { randomWay } from '../parts/random-way.ts';
import { Rrip } from '../parts/rrip.ts';

/** The policy underneath, which orders a set's lines as the predictor tells it to. */
export interface BasePolicy {
  victim(set: number): number;
  place(set: number, way: number, position: number): void;
  promote(set: number, way: number): void;
  /** A promotion would change nothing. */
  isRecent(set: number, way: number): boolean;
}

/**
 * Static minimal disturbance placement and promotion (Teran et al., HPCA 2016), over a pseudo-LRU tree. A line's
 * position has a 1 for each node above it that points its way, the lowest node first, so 15 is the victim.
 * Nodes are numbered as in a heap, from 1 at the root to `ways` + way at the leaves. A 0 points to the odd child.
 */
export class Mdpp implements BasePolicy {
  private readonly pointers: Table;

  constructor(
    storage: Storage,
    sets: number,
    private readonly ways: number,
  ) {
    this.pointers = storage.table('tree bits', { entries: sets * (ways - 1), bits: 1 });
  }

  victim(set: number): number {
    let node = 1;
    while (node < this.ways) node = 2 * node + 1 - this.pointers.get(this.indexOf(set, node));
    return node - this.ways;
  }

  /** In a tree of more than four levels, the position's last bit serves for all the rest. */
  place(set: number, way: number, position: number): void {
    for (let node = this.ways + way, bit = 3; node > 1; node >>= 1, bit = Math.max(bit - 1, 0)) {
      this.aim(set, node, (position >> bit) & 1);
    }
  }

  /** Clears the position's leading ones, which disturbs the other lines least. */
  promote(set: number, way: number): void {
    for (let node = this.ways + way; this.isAimedAt(set, node); node >>= 1) this.aim(set, node, 0);
  }

  isRecent(set: number, way: number): boolean {
    return !this.isAimedAt(set, this.ways + way);
  }

  private isAimedAt(set: number, node: number): boolean {
    return node > 1 && this.pointers.get(this.indexOf(set, node >> 1)) !== (node & 1);
  }

  /** Points a node's parent at it (1) or away from it (0). */
  private aim(set: number, node: number, towards: number): void {
    this.pointers.set(this.indexOf(set, node >> 1), (node & 1) ^ towards);
  }

  private indexOf(set: number, node: number): number {
    return set * (this.ways - 1) + node - 1;
  }
}

/** 2-bit RRIP that draws its victim at random from the distant lines. */
export function randomRrip({ sets, ways, storage, random }: BuildContext): BasePolicy {
  const rrip = new Rrip(storage, sets, ways);
  const isDistant = (set: number, way: number): boolean => rrip.get(set, way) === rrip.distant;
  return {
    victim(set) {
      while (rrip.find(set, rrip.distant) < 0) rrip.age(set);
      return randomWay(random, set, ways, isDistant);
    },
    place: (set, way, position) => rrip.set(set, way, position),
    promote: (set, way) => rrip.set(set, way, 0),
    isRecent: (set, way) => rrip.get(set, way) === 0,
  };
}
