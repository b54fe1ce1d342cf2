import { type Access, definePolicy, defineVariant, type TrainingRun, WRITEBACK } from 'cachecup/policy';
import { Countdowns, decode, defaultDistance, drivenBy, encode, SOURCE, TOP_CODE } from './countdowns.ts';

/** The distance that the compiler would write into each instruction. One that is left out has the default. */
type Hints = Map<number, number>;

/** Each core runs its own program. The key holds the pc's low 47 bits, which is all of a user address. */
const instructionOf = ({ core, pcHigh, pcLow }: Access): number => ((core << 15) | (pcHigh & 0x7fff)) * 2 ** 32 + pcLow;

function medianCode(counts: readonly number[]): number {
  let toPass = counts.reduce((sum, count) => sum + count) / 2;
  let code = 0;
  for (; toPass > counts[code]; code++) toPass -= counts[code];
  return code;
}

function medianHints(training: TrainingRun): Hints {
  const histograms = new Map<number, number[]>();
  training.forEach((access, future) => {
    if (access.type === WRITEBACK) return;
    const counts = histograms.get(instructionOf(access)) ?? new Array<number>(TOP_CODE + 1).fill(0);
    counts[encode(future.distance())]++;
    histograms.set(instructionOf(access), counts);
  });
  return new Map([...histograms].map(([instruction, counts]) => [instruction, decode(medianCode(counts))]));
}

/** Keeps the hints that agree with the ideal predictor, on whether to bypass, more often than the default does. */
function hintsThatBeatDefault(training: TrainingRun, hints: Hints): Hints {
  const leads = new Map<number, number>();
  const referee = definePolicy({
    name: 'dfad-referee',
    needs: ['future knowledge'],
    build(context) {
      const { ways, future } = context;
      const countdowns = new Countdowns(context);
      const ideal = drivenBy(countdowns, () => Math.min(future.distance(), decode(TOP_CODE)));
      return {
        ...ideal,
        victim(access, lines) {
          const way = ideal.victim(access, lines);
          const agrees = (pfad: number): number =>
            Number((countdowns.victim(access, lines, pfad) === ways) === (way === ways));
          const instruction = instructionOf(access);
          const hint = hints.get(instruction) ?? defaultDistance(ways);
          leads.set(instruction, (leads.get(instruction) ?? 0) + agrees(hint) - agrees(defaultDistance(ways)));
          return way;
        },
      };
    },
  });
  training.replay(referee, {}, () => {});
  return new Map([...hints].filter(([instruction]) => (leads.get(instruction) ?? 0) > 0));
}

/** The hints travel in the instructions, 3 bits in each, so the cache stores only its countdowns. */
export const dfadStatic = definePolicy<{ adaptive: boolean }, Hints>({
  name: 'dfad-static',
  idea: "Count down the median distance that a profile found for each line's last instruction.",
  source: SOURCE,
  origin: 'paper',
  needs: ['profile pass'],
  params: { adaptive: false },
  profile(training, { adaptive }) {
    const hints = medianHints(training);
    return adaptive ? hintsThatBeatDefault(training, hints) : hints;
  },
  build(context) {
    const hintOf = (access: Access): number | undefined =>
      access.type === WRITEBACK ? undefined : context.profile?.get(instructionOf(access));
    return drivenBy(new Countdowns(context), (access) => hintOf(access) ?? defaultDistance(context.ways));
  },
});

export const dfadStaticAdaptive = defineVariant(dfadStatic, {
  name: 'dfad-static-adaptive',
  idea: 'Profiled distances, only for the instructions where they beat the imitation of LRU.',
  needs: ['profile pass', 'future knowledge'],
  params: { adaptive: true },
});
