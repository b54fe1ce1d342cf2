import { bitsFor, definePolicy, defineVariant } from 'cachecup/policy';
import { Countdowns, defaultDistance, drivenBy, SOURCE } from './countdowns.ts';

/** Stands in for the distance of a line that is never used again. No run counts it down to a real one. */
const NEVER = 2 ** 48 - 1;

export const dfadDefault = definePolicy({
  name: 'dfad-default',
  idea: 'Count down one fixed distance for every line, which imitates LRU.',
  source: SOURCE,
  origin: 'paper',
  build: (context) => drivenBy(new Countdowns(context), () => defaultDistance(context.ways)),
});

export const dfadIdeal = definePolicy({
  name: 'dfad-ideal',
  idea: "Count down each line's true distance to its next access; a limit study.",
  source: SOURCE,
  origin: 'paper',
  needs: ['future knowledge'],
  params: { roundUp: false as boolean },
  build(context) {
    return drivenBy(new Countdowns(context, Infinity), () => {
      const distance = Math.min(context.future.distance(), NEVER);
      return context.params.roundUp ? 2 ** bitsFor(distance + 1) - 1 : distance;
    });
  },
});

export const dfadIdealPow2 = defineVariant(dfadIdeal, {
  name: 'dfad-ideal-pow2',
  idea: 'The true distances, rounded up to one less than a power of two; a limit study.',
  params: { roundUp: true },
});
