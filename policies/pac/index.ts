// A phantom associative cache adds slots with neither tag nor data to each LRU stack. A miss that takes one bypasses,
// so real lines stay as long as they would in a larger set.
//
// The paper gives no leader count, interval or start; we take 32 sets, 32,768 accesses and no phantoms. It does not
// mention writebacks, which here always replace a real line. A hint takes effect at its loop's first LLC access.
import {
  type Access,
  type BuildContext,
  definePolicy,
  defineVariant,
  isDemand,
  type Policy,
  type TrainingRun,
} from 'cachecup/policy';
import { findHints, type Hints, loopOf } from './hints.ts';
import { PhantomDuel } from './phantom-duel.ts';
import { COUNTER_BITS, PhantomStack, type StackParams } from './phantom-stack.ts';

const source = 'Feng, Tian and Gupta, "Enhancing LRU Replacement via Phantom Associativity"';
const STACK: StackParams = { order: 'lru', storeRlc: true };
const order = ['lru', 'plru'];

const pac = definePolicy({
  name: 'pac',
  idea: 'Lengthen the LRU stack with phantom slots, whose misses bypass; a duel chooses how many.',
  source,
  params: { ...STACK, interval: 32_768 as number },
  allowed: { order, interval: { min: 1, max: 2 ** 30 } },
  build(context) {
    const duel = new PhantomDuel(context.storage, context.sets, context.params.interval);
    const stack = new PhantomStack(context, (set) => duel.phantoms(set));
    return {
      victim: (access, lines) => stack.victim(access, lines, duel.phantoms(access.set)),
      update(access, way, hit) {
        stack.promote(access.set, way);
        duel.observe(access.set, hit);
      },
    };
  },
});

const pacFixed = definePolicy({
  name: 'pac-fixed',
  idea: 'Lengthen the LRU stack with a fixed number of phantom slots, whose misses bypass.',
  source,
  params: { ...STACK, phantoms: 16 as number },
  allowed: { order, phantoms: { min: 0, max: 2 ** COUNTER_BITS - 1 } },
  build(context) {
    const { phantoms } = context.params;
    const stack = new PhantomStack(context, () => phantoms);
    return {
      victim: (access, lines) => stack.victim(access, lines, phantoms),
      update: (access, way) => stack.promote(access.set, way),
    };
  },
});

function followHints(context: BuildContext<StackParams>, hints: Hints | undefined): Policy {
  // The busiest loop's count holds from the start. Phantoms added later lie below invalid lines, and keep them empty.
  const [initial = 0] = hints?.values() ?? [];
  const stack = new PhantomStack(context, () => initial);
  const inForce = context.storage.table('PAR', { entries: 1, bits: COUNTER_BITS, initial });
  const phantoms = (access: Access): number => hints?.get(loopOf(access)) ?? inForce.get(0);
  return {
    victim: (access, lines) => stack.victim(access, lines, phantoms(access)),
    update(access, way) {
      inForce.set(0, phantoms(access));
      stack.promote(access.set, way);
    },
  };
}

function demandMisses(training: TrainingRun, params: StackParams, hints: Hints): number {
  const trial = definePolicy<StackParams>({
    name: 'pac-hints trial',
    needs: ['instruction stream'],
    build: (context) => followHints(context, hints),
  });
  let misses = 0;
  training.replay(trial, params, (access, hit) => {
    if (!hit && isDemand(access.type)) misses++;
  });
  return misses;
}

const pacHints = definePolicy<StackParams, Hints>({
  name: 'pac-hints',
  idea: 'PAC with the number of phantoms set, from a profile, on entry to each main loop.',
  source,
  needs: ['profile pass', 'instruction stream'],
  params: STACK,
  allowed: { order },
  profile: (training, params) => findHints(training, (hints) => demandMisses(training, params, hints)),
  build: (context) => followHints(context, context.profile),
});

export default [
  pac,
  defineVariant(pac, {
    name: 'pac-plru',
    idea: 'PAC over tree pseudo-LRU, which fits the budget.',
    params: { order: 'plru', storeRlc: false },
  }),
  pacFixed,
  pacHints,
];
