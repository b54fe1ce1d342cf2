import type { LlcRequest } from '../../llc/managed-cache.ts';
import { type AccessType, LOAD, PREFETCH, RFO, WRITEBACK } from '../../policy/access.ts';
import type { Config } from '../../policy/config.ts';
import { type Random, seededRandom } from '../../policy/random.ts';

/** LLC accesses to audit on. */
export interface AuditStream {
  /** How a finding refers to it. */
  readonly name: string;
  readonly accesses: readonly LlcRequest[];
}

const LINE_BYTES = 64;
/** Busy sets cover every remainder of this, so they include sampled sets wherever a policy puts them. */
const BUSY_SETS = 128;
const ACCESSES_PER_WAY = 7;
const MAX_SWEPT_SETS = 8192;
const PCS_PER_PATTERN = 6;
const TYPES: readonly AccessType[] = [LOAD, LOAD, LOAD, LOAD, RFO, PREFETCH, PREFETCH, WRITEBACK];

/** Which line of a set a step touches. Each pattern has pcs of its own, so predictors learn to keep and to bypass. */
const PATTERNS: readonly ((step: number, ways: number, random: Random) => number)[] = [
  (step, ways) => step % Math.ceil(ways / 2),
  (step, ways) => step % (ways + Math.ceil(ways / 4)),
  (step) => step,
  (_step, ways, random) => random.below(1 + random.below(3 * ways)),
];
const SWEEP = PATTERNS.length;

class Bursts {
  private readonly sets: number;

  constructor(
    private readonly config: Config,
    private readonly random: Random,
  ) {
    this.sets = config.llc.sets;
  }

  /** Enough accesses to fill a set several times, in two patterns that compete for it. */
  busySet(set: number): LlcRequest[] {
    const { random, sets } = this;
    const { ways } = this.config.llc;
    const users = [0, 1].map(() => ({ pattern: random.below(PATTERNS.length), first: this.someTag(), step: 0 }));
    return Array.from({ length: ACCESSES_PER_WAY * ways }, () => {
      const user = users[random.chance(0.7) ? 0 : 1];
      const tag = user.first + PATTERNS[user.pattern](user.step++, ways, random);
      return this.access(tag * sets + set, user.pattern);
    });
  }

  /** Walks the lines of two pages twice: a miss and a hit in each set, and a stream for a prefetcher to follow. */
  sweep(firstSet: number): LlcRequest[] {
    const first = this.someTag() * this.sets + firstSet;
    const core = this.random.below(this.config.cores);
    const pass = (): LlcRequest[] =>
      Array.from({ length: BUSY_SETS }, (_, step) => this.access(first + step, SWEEP, core));
    return [...pass(), ...pass()];
  }

  /** Keeps addresses above 0 and well below 2^48. */
  private someTag(): number {
    return 1 + this.random.below(2 ** 41 / this.sets);
  }

  private access(line: number, pattern: number, core = this.random.below(this.config.cores)): LlcRequest {
    const { random } = this;
    const type = TYPES[random.below(TYPES.length)];
    const site = pattern * PCS_PER_PATTERN + random.below(PCS_PER_PATTERN);
    const isInLibrary = site % 3 === 0;
    const pcLow = (isInLibrary ? 0xf7a0_0000 : 0x40_0000) + 0x1a7 * site;
    const history = Math.imul(site + 1, 0x9e37_79b9) ^ random.below(4);
    const address = line * LINE_BYTES + random.below(LINE_BYTES);
    if (type === WRITEBACK) return { core, type, address, pcLow: 0, pcHigh: 0, history: 0 };
    return { core, type, address, pcLow, pcHigh: isInLibrary ? 0x7fff : 0, history };
  }
}

/** Seeded accesses of every type from every core, which reach each set and keep some of them under pressure. */
export function syntheticStream(config: Config, seed = 1): AuditStream {
  const { sets } = config.llc;
  const random = seededRandom(seed);
  const make = new Bursts(config, random);
  const sweeps = Math.ceil(Math.min(sets, MAX_SWEPT_SETS) / BUSY_SETS);
  const bursts: LlcRequest[][] = [];
  let swept = 0;
  for (let round = 0; round < BUSY_SETS; round++) {
    bursts.push(make.busySet((round + BUSY_SETS * random.below(sets)) % sets));
    // Nearly every policy that samples sets or duels them gives set 0 a role.
    if (round % 8 === 7) bursts.push(make.busySet(0));
    if (swept * BUSY_SETS <= round * sweeps && swept < sweeps) bursts.push(make.sweep(BUSY_SETS * swept++));
  }
  return { name: 'the synthetic stream', accesses: bursts.flat() };
}
