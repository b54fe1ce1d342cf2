import { type Access, definePolicy, defineVariant, WRITEBACK } from 'cachecup/policy';
import { ExactLearner } from './exact-learner.ts';
import { INTERVAL_BITS, type IntervalLearner, NO_PREDICTION } from './learner.ts';
import { TableLearner } from './table-learner.ts';

/** A countdown stops here: the predicted use is more than one access late. Lower values are marks. */
const OVERDUE = -2;
/** An empty way, or a line that only writebacks have touched. It has no prediction and trains nothing. */
const UNMEASURED = NO_PREDICTION - 1;
/** The paper's signed CDT and its valid bit. Our marks fit in the CDT alone. */
const COUNTDOWN_BITS = { full: INTERVAL_BITS + 2, sampled: INTERVAL_BITS + 1, infinite: Infinity };
const SAMPLED_SETS_PER_CORE = 32;

/**
 * Pseudo-OPT predicts the number of accesses until a line's next use, from the pc and the byte offset, and evicts as
 * Belady would. The paper is about an L0 cache of 8 lines; on the LLC each set acts as one, which is our adaptation.
 *
 * Where the paper is silent: ties go to the line used longest ago; a bypassed line enters the victim buffer; a new
 * line with no prediction bypasses unless a resident has none or is overdue; a writeback takes no time.
 */
export const popt = definePolicy({
  name: 'popt',
  idea: "Predict each line's time to its next use, and evict the farthest; made for an L0 cache.",
  source: 'Furuhashi, Shioya and Ando, Nagoya University',
  origin: 'paper',
  params: { training: 'full' as keyof typeof COUNTDOWN_BITS, victimEntries: 4 },
  allowed: { training: Object.keys(COUNTDOWN_BITS), victimEntries: { min: 1, max: 64 } },
  build(context) {
    const { sets, ways, cores, params, storage } = context;
    const countdowns = storage.table('countdown to next use', {
      entries: sets * ways,
      bits: COUNTDOWN_BITS[params.training],
      signed: true,
      initial: UNMEASURED,
    });
    const trainingSets = params.training === 'sampled' ? SAMPLED_SETS_PER_CORE * cores : sets;
    const learner: IntervalLearner =
      params.training === 'infinite'
        ? new ExactLearner(context)
        : new TableLearner(context, trainingSets, params.victimEntries);

    function countdownAfter(ticks: number, set: number, way: number): number {
      const countdown = countdowns.get(set * ways + way);
      return countdown > OVERDUE ? countdown - ticks : countdown;
    }

    /** The line with no prediction, or else the overdue one, that was used longest ago; or -1. */
    function stalest(set: number, ticks: number): number {
      let victim = -1;
      let worst = Infinity;
      for (let way = 0; way < ways; way++) {
        const rank = Math.max(NO_PREDICTION, countdownAfter(ticks, set, way));
        if (rank > OVERDUE || rank > worst) continue;
        if (rank < worst || learner.age(set, way) > learner.age(set, victim)) victim = way;
        worst = rank;
      }
      return victim;
    }

    function farthest(access: Access, ticks: number): number {
      let victim = 0;
      for (let way = 1; way < ways; way++) {
        if (countdownAfter(ticks, access.set, way) > countdownAfter(ticks, access.set, victim)) victim = way;
      }
      if (access.type === WRITEBACK) return victim;
      learner.recall(access);
      const interval = learner.predict(access);
      return interval === NO_PREDICTION || interval > countdownAfter(ticks, access.set, victim) ? ways : victim;
    }

    return {
      victim(access, lines) {
        const invalid = lines.firstInvalid();
        if (invalid >= 0) return invalid;
        // The miss itself counts before countdowns are compared.
        const ticks = access.type === WRITEBACK ? 0 : 1;
        const stale = stalest(access.set, ticks);
        return stale >= 0 ? stale : farthest(access, ticks);
      },
      update(access, way, hit) {
        const { set } = access;
        const isWriteback = access.type === WRITEBACK;
        if (isWriteback && hit) return;
        learner.update(access, way, hit, way < ways && countdowns.get(set * ways + way) !== UNMEASURED);
        if (!isWriteback) {
          for (let other = 0; other < ways; other++) countdowns.set(set * ways + other, countdownAfter(1, set, other));
        }
        if (way < ways) countdowns.set(set * ways + way, isWriteback ? UNMEASURED : learner.predict(access));
      },
    };
  },
});

export const poptInfinite = defineVariant(popt, {
  name: 'popt-infinite',
  idea: 'POPT with no limit on its tables or counters.',
  params: { training: 'infinite' },
});

export const poptSampled = defineVariant(popt, {
  name: 'popt-sampled',
  idea: 'POPT that trains in 32 sets a core, to fit the budget.',
  origin: 'adaptation',
  params: { training: 'sampled' },
});
