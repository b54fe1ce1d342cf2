import {
  type Access,
  type BuildContext,
  definePolicy,
  defineVariant,
  type Policy,
  PREFETCH,
  WRITEBACK,
} from 'cachecup/policy';
import { FrontDuel } from '../parts/front-duel.ts';
import { Mdpp, randomRrip } from './bases.ts';
import { entryTuning } from './entry-tunings.ts';
import { type PaperParams, paperTuning } from './paper-tunings.ts';
import { Perceptron } from './perceptron.ts';
import { Sampler } from './sampler.ts';
import type { Tuning } from './tuning.ts';

const SOURCE = 'Jiménez and Teran, MICRO 2017';

/** Where the contest entry and the paper differ by more than their tuning. */
interface Rules {
  /** The pc that the test for a bypass sees. */
  pcToBypass(access: Access): number;
  /** The pc that training, placement, promotion and the history see. */
  pcToUpdate(access: Access, hit: boolean): number;
  readonly learnsFromBypasses: boolean;
  readonly fillsInvalidWaysFirst: boolean;
}

/** The entry disguises the pc of what is not a demand access, but only once it has decided on the bypass. */
const ENTRY_RULES: Rules = {
  pcToBypass: ({ pcLow }) => pcLow | 0,
  pcToUpdate({ pcLow, type }, hit) {
    if (type === PREFETCH) return pcLow ^ (hit ? 0xdeadbef0 : 0xdeadbeef);
    return type === WRITEBACK ? pcLow ^ 0x7e57ab1e : pcLow | 0;
  },
  learnsFromBypasses: false,
  fillsInvalidWaysFirst: false,
};

const PREFETCH_STAND_IN_PC = 0xdeadbeef | 0;
const paperPc = ({ pcLow, type }: Access): number => (type === PREFETCH ? PREFETCH_STAND_IN_PC : pcLow | 0);

const PAPER_RULES: Rules = {
  pcToBypass: paperPc,
  pcToUpdate: paperPc,
  learnsFromBypasses: true,
  fillsInvalidWaysFirst: true,
};

/**
 * Multiperspective placement, promotion and bypass. Sixteen features of an access vote on whether its line is dead,
 * and their sum decides whether a miss bypasses, where a new line goes and whether a hit promotes.
 * Writebacks and prefetch hits neither train nor move a line.
 */
function buildMpppb(context: BuildContext, tuning: Tuning, rules: Rules): Policy {
  const { sets, ways, cores, storage } = context;
  const { bypassFrom, placement, promoteUpTo } = tuning;
  const base = tuning.base === 'mdpp' ? new Mdpp(storage, sets, ways) : randomRrip(context);
  const perceptron = new Perceptron(storage, sets, cores, tuning.features);
  const sampler = new Sampler(storage, sets, tuning, perceptron);
  const duel = bypassFrom.length > 1 ? new FrontDuel(storage, { sets, leaders: 34, min: -1023, max: 1023 }) : undefined;

  function shouldBypass(access: Access): boolean {
    const threshold = bypassFrom[duel && !duel.runsFirst(access.set) ? 1 : 0];
    return perceptron.predict(access, rules.pcToBypass(access), false, true) >= threshold;
  }

  function place(access: Access, way: number, pc: number): void {
    const confidence = perceptron.predict(access, pc, false, true);
    let step = 0;
    while (confidence < placement[step].from) step++;
    base.place(access.set, way, placement[step].position);
  }

  function promote(access: Access, way: number, pc: number): void {
    if (base.isRecent(access.set, way)) return;
    if (perceptron.predict(access, pc, false, false) <= promoteUpTo) base.promote(access.set, way);
  }

  return {
    victim(access, lines) {
      const invalid = rules.fillsInvalidWaysFirst ? lines.firstInvalid() : -1;
      if (invalid >= 0) return invalid;
      // RRIP ages the set even for an access that then bypasses.
      const way = base.victim(access.set);
      return access.type !== WRITEBACK && shouldBypass(access) ? ways : way;
    },
    update(access, way, hit) {
      const { type } = access;
      if ((hit && type === WRITEBACK) || (way === ways && !rules.learnsFromBypasses)) return;
      const pc = rules.pcToUpdate(access, hit);
      if (type !== WRITEBACK && !(hit && type === PREFETCH)) {
        if (!hit) duel?.recordMiss(access.set);
        sampler.observe(access, pc);
        if (hit) promote(access, way, pc);
        else if (way < ways) place(access, way, pc);
      }
      perceptron.remember(access, pc, hit);
    },
  };
}

/** Jiménez's CRC-2 entry, which has features and thresholds for each track, and duels two bypass thresholds. */
export const mpppb = definePolicy({
  name: 'mpppb',
  idea: 'A perceptron over 16 features decides bypass, placement and promotion; as entered in CRC-2.',
  source: `${SOURCE}, and their CRC-2 entry`,
  origin: 'paper',
  build: (context) => buildMpppb(context, entryTuning(context.config), ENTRY_RULES),
});

export const mpppbMdpp = definePolicy<PaperParams>({
  name: 'mpppb-mdpp',
  idea: "The paper's single-core MPPPB, over tree pseudo-LRU.",
  source: SOURCE,
  origin: 'paper',
  params: { base: 'mdpp', features: 'a' },
  allowed: { base: ['mdpp', 'srrip'], features: ['a', 'b', 'multicore'] },
  build: (context) => buildMpppb(context, paperTuning(context.params, context.cores), PAPER_RULES),
});

export const mpppbMdppB = defineVariant(mpppbMdpp, {
  name: 'mpppb-mdpp-b',
  idea: "The single-core MPPPB with the paper's second set of features.",
  params: { features: 'b' },
});

export const mpppbSrrip = defineVariant(mpppbMdpp, {
  name: 'mpppb-srrip',
  idea: "The paper's multi-core MPPPB, over SRRIP.",
  params: { base: 'srrip', features: 'multicore' },
});
