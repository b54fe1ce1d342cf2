import type { Random } from '../../policy/random.ts';
import { workloadsOf } from '../../study/experiment.ts';
import { type Candidate, candidateOf } from './candidate.ts';
import { rungsOf, type Workloads } from './programs.ts';
import { Proposer } from './proposer.ts';
import { bestFirst, type Setting, scoreCandidates } from './scorer.ts';
import type { Point, Space } from './space.ts';

/** Fixed, so that the search does not depend on the number of jobs. */
const ROUND = 18;
/** One in so many goes on to the next rung. */
const THINNING = 3;
/** For each candidate that may run, so many may be dropped. It ends a search in which nothing fits. */
const DROPS = 20;

export interface Bounds {
  /** The most to screen. */
  readonly candidates: number;
  /** By `performance.now()`. The first round is always finished. */
  readonly deadline: number;
}

/** Rounds of successive halving, each bred from the best so far. The same seed tries the same candidates in order. */
export class Search {
  readonly candidates: Candidate[] = [];
  /** Of those that were screened on every workload. */
  readonly estimates = new Map<Candidate, number>();
  private readonly points = new Map<Candidate, Point>();
  private readonly proposer: Proposer;
  private screened = 0;

  constructor(
    private readonly space: Space,
    private readonly setting: Setting,
    private readonly workloads: Workloads,
    private readonly random: Random,
  ) {
    this.proposer = new Proposer(space.dimensions, random);
  }

  async run({ candidates: most, deadline }: Bounds, note: (message: string) => void): Promise<void> {
    do {
      const entered = await this.enter(Math.min(ROUND, most - this.screened));
      if (entered.length === 0) return;
      await this.race(entered);
      const [best] = bestFirst(this.estimates);
      const leader = best ? `; the best is estimated at ${best.row.estimatedScore?.toFixed(4)}: ${best.row.spec}` : '';
      note(`${this.screened}${Number.isFinite(most) ? ` of ${most}` : ''} candidates screened${leader}`);
    } while (performance.now() < deadline);
  }

  private async enter(count: number): Promise<Candidate[]> {
    const ranked = bestFirst(this.estimates).map((candidate) => this.points.get(candidate) as Point);
    const entered: Candidate[] = [];
    for (let tries = 0; entered.length < count && tries < DROPS * count; tries++) {
      this.setting.evaluation.signal?.throwIfAborted();
      const point = this.proposer.next(ranked);
      if (!point) break;
      const candidate = await candidateOf(this.space.specOf(point), this.setting.experiment.configs);
      this.candidates.push(candidate);
      this.points.set(candidate, point);
      if (candidate.admitted) entered.push(candidate);
    }
    this.screened += entered.length;
    return entered;
  }

  private async race(entered: readonly Candidate[]): Promise<void> {
    const { experiment } = this.setting;
    let runners = entered;
    for (const rung of rungsOf(this.workloads, this.random)) {
      const scores = await scoreCandidates(this.setting, runners, rung, 'estimated');
      const count = experiment.configs.flatMap((config) =>
        workloadsOf({ ...experiment, ...rung, policies: [] }, config),
      ).length;
      for (const [candidate, score] of scores) {
        candidate.row.workloads = count;
        if (rung !== this.workloads) continue;
        Object.assign(candidate.row, { state: 'estimated', estimatedScore: score });
        this.estimates.set(candidate, score);
      }
      // The starting point always goes on, since the others are compared with it.
      const promising = bestFirst(scores).slice(0, Math.ceil(scores.size / THINNING));
      runners = [...scores.keys()].filter(
        (candidate) => promising.includes(candidate) || candidate === this.candidates[0],
      );
    }
  }
}
