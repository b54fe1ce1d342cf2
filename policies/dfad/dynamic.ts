import {
  type Access,
  type BuildContext,
  definePolicy,
  defineVariant,
  mix32,
  type Policy,
  WRITEBACK,
} from 'cachecup/policy';
import { SampledSets, UNSAMPLED } from '../parts/set-sampling.ts';
import { CODE_BITS, Countdowns, decode, defaultDistance, encode, SOURCE, TOP_CODE } from './countdowns.ts';
import { ENTRY_BITS, HistoryTable, NO_ENTRY } from './history-table.ts';

type DynamicParams = {
  /** Falls back on the default distance while an entry's confidence is low. */
  adaptive: boolean;
  /** Only one set in this many tags its lines and trains. */
  sampleEvery: number;
  /** Keeps with each tag the code that the line was given, and measures against that instead of the table's. */
  keepIssued: boolean;
};

const SAMPLING_RATES = [1, 2, 4, 8, 16, 32, 64];

/** Each line names the table entry of the last instruction to use it, and its next hit or its eviction trains that. */
function buildDynamic(context: BuildContext<DynamicParams>, keyOf: (access: Access) => number): Policy {
  const { sets, ways, params, storage } = context;
  const countdowns = new Countdowns(context);
  const table = new HistoryTable(storage, encode(defaultDistance(ways)));
  const sampled = SampledSets.spread(sets, Math.ceil(sets / params.sampleEvery));
  const entries = sampled.count * ways;
  const lastUsers = storage.table('last instruction', { entries, bits: ENTRY_BITS, initial: NO_ENTRY });
  const issued = params.keepIssued ? storage.table('issued code', { entries, bits: CODE_BITS }) : undefined;

  const entryOf = (access: Access): number => (access.type === WRITEBACK ? NO_ENTRY : table.find(keyOf(access)));

  function pfadOf(entry: number): number {
    const isTrusted = entry !== NO_ENTRY && (!params.adaptive || table.isConfident(entry));
    return isTrusted ? decode(table.prediction(entry)) : defaultDistance(ways);
  }

  function train(line: number, remaining: number, hit: boolean): void {
    const entry = lastUsers.get(line);
    if (entry === NO_ENTRY) return;
    const code = issued?.get(line) ?? table.prediction(entry);
    if (!hit && remaining === 0) table.train(entry, Math.min(code + 1, TOP_CODE));
    // A negative distance shows that the prediction has changed since the line was given it.
    if (hit && remaining <= decode(code)) table.train(entry, encode(decode(code) - remaining));
  }

  return {
    victim: (access, lines) => countdowns.victim(access, lines, pfadOf(entryOf(access))),
    update(access, way, hit) {
      const { set } = access;
      const entry = entryOf(access);
      const pfad = pfadOf(entry);
      const sample = sampled.indexOf(set);
      if (sample !== UNSAMPLED && way < ways) {
        const line = sample * ways + way;
        train(line, countdowns.remaining(set, way), hit);
        lastUsers.set(line, entry === NO_ENTRY && access.type !== WRITEBACK ? table.insert(keyOf(access)) : entry);
        issued?.set(line, encode(pfad));
      }
      countdowns.update(set, way, pfad);
    },
  };
}

/** The paper gives no hash. This one also keeps the cores' programs apart. */
const keyOfPc = ({ pcLow, core }: Access): number => mix32(pcLow ^ mix32(core));

export const dfadDynamic = definePolicy<DynamicParams>({
  name: 'dfad-dynamic',
  idea: "Count down the distance that each line's last instruction has lately shown; evict or bypass the farthest.",
  source: SOURCE,
  origin: 'paper',
  params: { adaptive: false, sampleEvery: 1, keepIssued: false },
  allowed: { sampleEvery: SAMPLING_RATES },
  build: (context) => buildDynamic(context, keyOfPc),
});

/**
 * As in the paper, a line that was given the default is still measured against the table's prediction, so confidence
 * comes and goes even on a steady loop. `keepIssued` cures that for 3 more bits a line.
 */
export const dfadDynamicAdaptive = defineVariant(dfadDynamic, {
  name: 'dfad-dynamic-adaptive',
  idea: 'Count down learnt access distances, and imitate LRU for instructions whose distance is unsteady.',
  params: { adaptive: true },
});

/** The paper does not say how many branches it uses. */
export const dfadDynamicBranch = definePolicy<DynamicParams & { branches: number }>({
  name: 'dfad-dynamic-branch',
  idea: 'Learnt access distances for each instruction and path of recent branches.',
  source: SOURCE,
  origin: 'paper',
  needs: ['branch history'],
  params: { adaptive: false, sampleEvery: 1, keepIssued: false, branches: 4 },
  allowed: { sampleEvery: SAMPLING_RATES, branches: { min: 1, max: 8 } },
  build(context) {
    const mask = (1 << context.params.branches) - 1;
    return buildDynamic(context, (access) => (keyOfPc(access) ^ (access.branchHistory & mask)) >>> 0);
  },
});

export const dfadDynamic32k = defineVariant(dfadDynamic, {
  name: 'dfad-dynamic-32k',
  idea: 'Dynamic DFAD that learns in one set of 16, to fit the budget.',
  origin: 'adaptation',
  params: { sampleEvery: 16 },
});

export const dfadDynamicAdaptive32k = defineVariant(dfadDynamicAdaptive, {
  name: 'dfad-dynamic-adaptive-32k',
  idea: 'Adaptive dynamic DFAD that learns in one set of 16, to fit the budget.',
  origin: 'adaptation',
  params: { sampleEvery: 16, keepIssued: true },
});
