import { isMap } from 'node:util/types';
import { messageOf } from '../../base/errors.ts';
import type { Policy } from '../../policy/contract.ts';
import { seededRandom } from '../../policy/random.ts';
import type { Call, Copy } from './guest.ts';
import { copyState, type DeclaredState, type Difference, findDifference } from './state.ts';

/** Tables are compared after one call for each so many cells, which keeps the comparison cheaper than the calls. */
const CELLS_PER_CALL = 1024;
const MEAN_CALLS_TO_RESTART = 10_000;
const MAX_RESTARTS = 12;

/** The callbacks whose answers count. */
const DECISIONS: Readonly<Record<string, string>> = { victim: 'the victim', migrates: 'whether the line migrates' };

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
export class Relay {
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

  /** What the cache calls. Its type demands every callback, so none can be added and go unaudited. */
  asPolicy(): Required<Omit<Policy, 'sideBuffer'>> & Policy {
    const relayed = (isSideBuffer: boolean, name: string) => {
      return (...values: unknown[]): never => this.callBoth(isSideBuffer, name, ...values) as never;
    };
    const { sideBuffer } = this.original.policy;
    return {
      victim: relayed(false, 'victim'),
      update: relayed(false, 'update'),
      hint: relayed(false, 'hint'),
      streamFired: relayed(false, 'streamFired'),
      sideBuffer: sideBuffer && {
        sets: sideBuffer.sets,
        ways: sideBuffer.ways,
        victim: relayed(true, 'victim'),
        update: relayed(true, 'update'),
        migrates: relayed(true, 'migrates'),
        migrate: relayed(true, 'migrate'),
      },
    };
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

  private callBoth(...call: Parameters<Call>): unknown {
    if (this.calls >= this.nextRestart) this.restart();
    const original = this.original.call(...call);
    const copy = this.callCopy(call);
    const what = DECISIONS[call[1]];
    // An object is no answer at all, which is for the cache to refuse.
    if (what && typeof original !== 'object' && !Object.is(copy, original)) {
      throw new Divergence({ what, original, copy }, this.agreedUntil);
    }
    if (++this.calls >= this.nextComparison) this.compareTables();
    return original;
  }

  private callCopy(call: Parameters<Call>): unknown {
    try {
      return this.copies[this.random.below(this.copies.length)].call(...call);
    } catch (error) {
      const copy = `an error (${messageOf(error)})`;
      throw new Divergence({ what: `the outcome of \`${call[1]}\``, original: 'a success', copy }, this.agreedUntil);
    }
  }
}
