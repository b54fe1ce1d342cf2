// The synthetic accesses that a C++ entry is measured on, beside those of the audit.
import type { LlcRequest } from '../../../llc/llc-request.ts';
import { type AccessType, LOAD, PREFETCH, RFO, WRITEBACK } from '../../../policy/access.ts';
import type { Config } from '../../../policy/config.ts';
import { mix32, type Random, seededRandom } from '../../../policy/random.ts';

const LINE_BYTES = 64;
const LINES_PER_PAGE = 64;
const MOST_SETS = 16_384;
const PCS = 1024;
const TYPES: readonly AccessType[] = [LOAD, LOAD, LOAD, RFO, PREFETCH, WRITEBACK];

const HAMMER_BLOWS = 64_000;
/** Enough to fill a history of 1024 accesses, and to wrap a timer of 10 bits. */
const MOST_BLOWS_A_SET = 2200;
/** So many sets get that many, however many others there are. */
const DEEP_SETS = 2;
const HOT_PCS = 16;
/** Enough to drive a counter of 10 bits to its top, even if only one miss in eight trains it. */
const DRILL_STEPS = 8000;

const somePc = (random: Random): number => 0x40_0000 + random.below(2 ** 24);

/** Keeps addresses above 0 and well below 2^48. */
const someTag = (random: Random, sets: number): number => 1 + random.below(2 ** 41 / sets);

function access({ cores, llc }: Config, random: Random, tag: number, set: number, pc: number): LlcRequest {
  const type = TYPES[random.below(TYPES.length)];
  const address = (tag * llc.sets + set) * LINE_BYTES;
  return { core: random.below(cores), type, address, pcLow: type === WRITEBACK ? 0 : pc, pcHigh: 0, history: 0 };
}

/** The sets are overfilled in two halves that follow no pattern, which shows what is indexed by set. */
export function halfOf(set: number): number {
  return mix32(set + 1) & 1;
}

/** The audit's stream keeps a few sets busy. This overfills all of one half, so that whole tables change. */
export function overfill(config: Config, half: number): LlcRequest[] {
  const { sets, ways } = config.llc;
  const random = seededRandom(1 + half);
  const pcs = Array.from({ length: PCS }, () => somePc(random));
  const chosen = Array.from({ length: Math.min(sets, MOST_SETS) }, (_, set) => set).filter(
    (set) => halfOf(set) === half,
  );
  const rounds: number[][] = [];
  const accesses: LlcRequest[] = [];
  const visit = (tags: readonly number[], set: number): void => {
    accesses.push(access(config, random, tags[Math.floor(set / LINES_PER_PAGE)], set, pcs[random.below(PCS)]));
  };
  while (rounds.length < 1.25 * ways) {
    rounds.push(Array.from({ length: Math.ceil(sets / LINES_PER_PAGE) }, () => someTag(random, sets)));
    for (const set of chosen) {
      visit(rounds[rounds.length - 1], set);
      if (random.chance(0.4)) visit(rounds[random.below(rounds.length)], set);
    }
  }
  return accesses;
}

/** One pc streams through a set, and then another loops over more lines than fit: a slow predictor learns both. */
export function drill(config: Config, set: number): LlcRequest[] {
  const { sets, ways } = config.llc;
  const random = seededRandom(4);
  const oneCore = { ...config, cores: 1 };
  return [DRILL_STEPS, Math.ceil(1.5 * ways)].flatMap((period) => {
    const [first, pc] = [someTag(random, sets), somePc(random)];
    return Array.from({ length: DRILL_STEPS }, (_, step) => access(oneCore, random, first + (step % period), set, pc));
  });
}

/** Long runs of accesses to the sets that a policy samples, which fill the histories that it keeps for them. */
export function hammer(config: Config, sampled: readonly number[]): LlcRequest[] {
  const { sets, ways } = config.llc;
  const random = seededRandom(3);
  const hotPcs = Array.from({ length: HOT_PCS }, () => somePc(random));
  const chosen = [...new Set([...sampled, 0, sets - 1])].map((set) => ({ set, tags: [someTag(random, sets)] }));
  const accesses: LlcRequest[] = [];
  for (let blow = 0; blow < MOST_BLOWS_A_SET; blow++) {
    for (const { set, tags } of blow * chosen.length < HAMMER_BLOWS ? chosen : chosen.slice(0, DEEP_SETS)) {
      // Half of the hot pcs come back to a line and half never do, so that predictors run to both ends.
      const site = random.below(HOT_PCS);
      const isReuse = site % 2 === 0;
      if (!isReuse) tags.push(someTag(random, sets));
      const age = isReuse ? random.below(Math.min(tags.length, 1 + random.below(4 * ways))) : 0;
      const pc = random.chance(0.5) ? hotPcs[site] : somePc(random);
      accesses.push(access(config, random, tags[tags.length - 1 - age], set, pc));
    }
  }
  return accesses;
}
