import { isMap } from 'node:util/types';
import { messageOf } from '../../errors.ts';
import type { Access, SetLines } from '../access.ts';
import type { Policy } from '../contract.ts';
import { seededRandom } from '../random.ts';
import type { Copy } from './guest.ts';
import { copyState, type DeclaredState, type Difference, findDifference } from './state.ts';

/** Tables are compared after one call for each so many cells, which keeps the comparison cheaper than the calls. */
const CELLS_PER_CALL = 1024;
const MEAN_CALLS_TO_RESTART = 10_000;
const MAX_RESTARTS = 12;

/** A copy that had only the declared tables did not do as the original did. */
export class Divergence extends Error {
  constructor(
    { what, original, copy }: Difference,
    /** The tables were last known to agree after this many calls. */
    readonly agreedUntil: number,
  ) {
    super(
      `${what} is ${String(original)} in the original and ${String(copy)} in a copy given only the declared tables.`,
    );
  }
}

/**
 * Makes each call twice: to the original, which sees the whole stream, and to a copy. The copies start fresh at
 * seeded points and share one set of tables. The two newest take calls at random, so nothing but those tables is
 * sure to last from one call to the next, be it from `victim` to `update` or between the retries of a blocked install.
 */
export class Relay implements Policy {
  readonly original: Copy;
  private copies: Copy[];
  private readonly random = seededRandom(2);
  private calls = 0;
  private agreedUntil = 0;
  private nextComparison = 0;
  private nextRestart = 0;
  private restarts = 0;

  /** From call `exactFrom` on, the tables are compared after every call. */
  constructor(
    private readonly start: (shared?: DeclaredState) => Copy,
    private readonly exactFrom: number,
  ) {
    this.original = start();
    this.copies = [start()];
  }

  victim(access: Access, lines: SetLines): number {
    return this.callBoth('the victim', (policy) => policy.victim(access, lines));
  }

  update(access: Access, way: number, hit: boolean): void {
    this.callBoth('update', (policy) => void policy.update(access, way, hit));
  }

  hint(set: number, way: number): void {
    this.callBoth('hint', (policy) => void policy.hint?.(set, way));
  }

  /** Starts one last copy, which takes every call from now on. */
  startSoloCopy(): Copy {
    this.restart();
    this.copies = this.copies.slice(0, 1);
    this.nextRestart = Infinity;
    return this.copies[0];
  }

  compareTables(): void {
    const difference = findDifference(this.original, this.copies[0]);
    if (difference) throw new Divergence(difference, this.agreedUntil);
    const { items } = this.original.ledger;
    const cells = items.reduce((sum, { state }) => sum + (isMap(state) ? 256 * state.size : state.length), 0);
    this.agreedUntil = this.calls;
    this.nextComparison = Math.min(this.exactFrom, this.calls + 16 + cells / CELLS_PER_CALL);
  }

  private restart(): void {
    this.compareTables();
    const [newest] = this.copies;
    const fresh = this.start(newest);
    copyState(this.original, fresh);
    this.copies = [fresh, newest];
    const isLast = ++this.restarts >= MAX_RESTARTS;
    this.nextRestart = isLast ? Infinity : this.calls + 1 + this.random.below(2 * MEAN_CALLS_TO_RESTART);
  }

  private callBoth<Result>(what: string, call: (policy: Policy) => Result): Result {
    if (this.calls >= this.nextRestart) this.restart();
    const original = call(this.original.policy);
    let copy: unknown;
    try {
      copy = call(this.copies[this.random.below(this.copies.length)].policy);
    } catch (error) {
      copy = `an error (${messageOf(error)})`;
    }
    // An answer that is no way at all is for the cache to refuse.
    const isComparable = typeof original !== 'object';
    if (isComparable && copy !== original && !Object.is(copy, original)) {
      throw new Divergence({ what, original: original ?? 'a success', copy }, this.agreedUntil);
    }
    if (++this.calls >= this.nextComparison) this.compareTables();
    return original;
  }
}
