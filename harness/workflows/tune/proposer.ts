import type { Random } from '../../policy/random.ts';
import { type Dimension, isNumeric, type Point } from './space.ts';

const PARENTS = 4;
const TRIES = 50;

/** Suggests points that have not been tried: the start, then some near it or anywhere, then children of the best. */
export class Proposer {
  private readonly seen = new Set<string>();
  private readonly start: Point;
  /** How far the walk through every point has come. */
  private walked = 0;

  constructor(
    private readonly dimensions: readonly Dimension[],
    private readonly random: Random,
  ) {
    this.start = dimensions.map(({ start }) => start);
  }

  /** `ranked` are the points with a full score, best first. Undefined once the space is used up. */
  next(ranked: readonly Point[]): Point | undefined {
    for (let attempt = 0; attempt < TRIES; attempt++) {
      const point = this.draw(ranked);
      if (this.claim(point)) return point;
    }
    const size = this.dimensions.reduce((points, { values }) => points * values.length, 1);
    while (this.walked < size) {
      const point = this.pointAt(this.walked++);
      if (this.claim(point)) return point;
    }
    return undefined;
  }

  private claim(point: Point): boolean {
    return this.seen.size < this.seen.add(point.join()).size;
  }

  private draw(ranked: readonly Point[]): Point {
    const { random } = this;
    if (this.seen.size === 0) return this.start;
    if (random.below(ranked.length > 0 ? 8 : 2) === 0)
      return this.dimensions.map(({ values }) => random.below(values.length));
    // The lower of two draws favours the better parents.
    const among = Math.max(1, Math.min(PARENTS, ranked.length));
    const [mother, father] = [0, 1].map(() => ranked[Math.min(random.below(among), random.below(among))] ?? this.start);
    const child = mother.map((place, index) => (random.below(2) === 0 ? place : father[index]));
    for (let changes = 1 + random.below(2); changes > 0; changes--) {
      const index = random.below(child.length);
      child[index] = this.neighbour(this.dimensions[index], child[index]);
    }
    return child;
  }

  private neighbour({ values }: Dimension, place: number): number {
    const { random } = this;
    if (!isNumeric(values)) return random.below(values.length);
    const step = (1 + random.below(Math.ceil(values.length / 5))) * (random.below(2) === 0 ? -1 : 1);
    return Math.max(0, Math.min(values.length - 1, place + step));
  }

  private pointAt(number: number): Point {
    let rest = number;
    return this.dimensions.map(({ values }) => {
      const place = rest % values.length;
      rest = Math.floor(rest / values.length);
      return place;
    });
  }
}
