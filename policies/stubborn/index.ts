// Many misses are reuses tens of millions of instructions apart, beyond any history. Stubborn catches some by pinning
// the first lines to reach each set, up to a quota. Its variants differ in how they choose the quota.
//
// The thesis has 8 ways, so `quota` counts sixteenths of a set, and "high" leaves one way free. Where its text and its
// aim disagree we follow the aim: High and Low picks the leaders that miss less, and a triggered cache pins nothing
// under SRRIP. Only demands pin and vote. Cores share everything, and periods count the instructions of all.
import { type BuildContext, definePolicy, defineVariant, type Params, type PolicyDefinition } from 'cachecup/policy';
import { brripTriggered, type Control, dueling, fixed, periodic, scheduled, stubbornPolicy } from './control.ts';
import type { Rule } from './pinning.ts';

const source = 'Nomura, doctoral thesis, University of Tokyo, and ICCD 2016';
const PERIOD = { min: 1, max: 1e15 };
const QUOTA = { min: 0, max: 15 };

const COMMON = { base: 'lru' as 'lru' | 'drrip', holdFor: 1e9 as number };
const COMMON_ALLOWED = { base: ['lru', 'drrip'], holdFor: PERIOD };
const HALF = { quota: 8 as number };

function quotaOf({ ways, params }: BuildContext<typeof HALF>): number {
  return Math.floor((ways * params.quota) / 16);
}

/** The candidates of a base policy, each with each of the quotas. */
function rulesOf(base: 'lru' | 'drrip', ...quotas: number[]): Rule[] {
  const bases = base === 'lru' ? (['lru'] as const) : (['srrip', 'brrip'] as const);
  return bases.flatMap((candidate) => quotas.map((quota) => ({ base: candidate, quota })));
}

function normalControl(context: BuildContext<typeof COMMON & typeof HALF>): Control {
  const rules = rulesOf(context.params.base, quotaOf(context));
  return rules.length === 1 ? fixed(rules[0]) : dueling(context, rules);
}

const normal = definePolicy({
  name: 'stubborn-lru',
  idea: 'Pin the first lines to arrive in half of each set, over LRU.',
  source,
  params: { ...COMMON, ...HALF },
  allowed: { ...COMMON_ALLOWED, quota: { ...QUOTA, max: 16 } },
  build: (context) => stubbornPolicy(context, normalControl(context), context.params.holdFor),
});

const manual = definePolicy({
  name: 'stubborn-manual-lru',
  idea: 'Pin by a quota and an on/off schedule that were chosen for the trace, over LRU.',
  source,
  needs: ['offline sweep'],
  params: { ...COMMON, ...HALF, schedule: 'on@0' as string },
  allowed: { ...COMMON_ALLOWED, quota: QUOTA },
  build(context) {
    const { schedule, holdFor } = context.params;
    return stubbornPolicy(context, scheduled(context, normalControl(context), schedule), holdFor);
  },
});

const dynamic = definePolicy({
  name: 'stubborn-dyn-lru',
  idea: 'Duel plain LRU against pinning half of each set, over LRU.',
  source,
  params: { ...COMMON, ...HALF },
  allowed: { ...COMMON_ALLOWED, quota: QUOTA },
  build(context) {
    const rules = [...rulesOf('lru', 0), ...rulesOf(context.params.base, quotaOf(context))];
    return stubbornPolicy(context, dueling(context, rules), context.params.holdFor);
  },
});

const triggered = definePolicy({
  name: 'stubborn-brrip-trigger-1',
  idea: 'DRRIP that pins half of each set while BRRIP is winning.',
  source,
  params: { ...HALF, holdFor: COMMON.holdFor, clearPins: false as boolean },
  allowed: { quota: QUOTA, holdFor: PERIOD },
  build(context) {
    const { clearPins, holdFor } = context.params;
    return stubbornPolicy(context, brripTriggered(context, quotaOf(context), clearPins), holdFor);
  },
});

const highLow = definePolicy({
  name: 'stubborn-hl-lru',
  idea: 'At long intervals choose between pinning no way and all but one, over LRU.',
  source,
  params: { ...COMMON, interval: 20e6 as number, memory: 1 as number },
  allowed: { ...COMMON_ALLOWED, interval: PERIOD, memory: { min: 0, max: 1, fractional: true } },
  build(context) {
    const { ways, params } = context;
    const [opening] = rulesOf(params.base, ways >> 1);
    const control = periodic(context, rulesOf(params.base, 0, ways - 1), { ...params, opening });
    return stubbornPolicy(context, control, params.holdFor);
  },
});

/** A variant over LRU, and its twin over DRRIP. */
function overBoth<P extends Params & typeof COMMON>(overLru: PolicyDefinition<P>): PolicyDefinition<P>[] {
  const name = overLru.name.replace(/lru$/, 'drrip');
  const idea = overLru.idea?.replace(/LRU\.$/, 'DRRIP.');
  return [overLru, defineVariant(overLru, { name, idea, params: { base: 'drrip' } as Partial<P> })];
}

export default [
  ...overBoth(
    defineVariant(highLow, {
      name: 'stubborn-hl-reset-lru',
      idea: 'Choose between pinning no way and all but one, afresh in each long interval, over LRU.',
      params: { memory: 0 },
    }),
  ),
  ...overBoth(
    defineVariant(highLow, {
      name: 'stubborn-hl-half-lru',
      idea: 'At long intervals choose between pinning no way and all but one, then halve the counters, over LRU.',
      params: { memory: 0.5 },
    }),
  ),
  ...overBoth(highLow),
  ...overBoth(normal),
  ...overBoth(manual),
  defineVariant(normal, {
    name: 'stubborn-100',
    idea: 'Pin the first lines to fill each set, and bypass all later ones.',
    params: { quota: 16 },
  }),
  ...overBoth(dynamic),
  triggered,
  defineVariant(triggered, {
    name: 'stubborn-brrip-trigger-2',
    idea: 'DRRIP that pins half of each set while BRRIP is winning, and drops the pins when it stops.',
    params: { clearPins: true },
  }),
];
