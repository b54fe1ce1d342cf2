import {
  type Access,
  type BuildContext,
  definePolicy,
  defineVariant,
  type Policy,
  type TrainingRun,
  WRITEBACK,
} from 'cachecup/policy';
import { Countdowns, decode, defaultDistance, drivenBy, encode, SOURCE, TOP_CODE } from './countdowns.ts';
import { dfadIdeal } from './limits.ts';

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

function buildHinted(context: BuildContext, hints: Hints | undefined): Policy {
  const hintOf = (access: Access): number | undefined =>
    access.type === WRITEBACK ? undefined : hints?.get(instructionOf(access));
  return drivenBy(new Countdowns(context), (access) => hintOf(access) ?? defaultDistance(context.ways));
}

/** Says whether the access at a position hits under the ideal predictor. */
function idealOutcomes(training: TrainingRun): (position: number) => boolean {
  const words: number[] = [];
  let count = 0;
  training.replay(dfadIdeal, {}, (_access, hit) => {
    words[count >>> 4] |= Number(hit) << (count & 15);
    count++;
  });
  return (position) => ((words[position >>> 4] >> (position & 15)) & 1) === 1;
}

/** For each instruction, how often a line that it used last is kept or lost as the ideal predictor would have it. */
function agreements(
  training: TrainingRun,
  hints: Hints,
  hitsIdeally: (position: number) => boolean,
): Map<number, number> {
  const scores = new Map<number, number>();
  const lastUsers = new Map<number, number>();
  const hinted = definePolicy({ name: 'dfad-hinted', build: (context) => buildHinted(context, hints) });
  let position = 0;
  training.replay(hinted, {}, (access, hit) => {
    const user = lastUsers.get(access.line);
    if (hit === hitsIdeally(position++) && user !== undefined) scores.set(user, (scores.get(user) ?? 0) + 1);
    lastUsers.set(access.line, instructionOf(access));
  });
  return scores;
}

/** Drops each hint whose decisions are right less often than the default's. */
function soundHints(training: TrainingRun, hints: Hints): Hints {
  const hitsIdeally = idealOutcomes(training);
  const hinted = agreements(training, hints, hitsIdeally);
  const unhinted = agreements(training, new Map(), hitsIdeally);
  return new Map([...hints].filter(([user]) => (hinted.get(user) ?? 0) >= (unhinted.get(user) ?? 0)));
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
    return adaptive ? soundHints(training, hints) : hints;
  },
  build: (context) => buildHinted(context, context.profile),
});

export const dfadStaticAdaptive = defineVariant(dfadStatic, {
  name: 'dfad-static-adaptive',
  idea: 'Profiled distances, except for the instructions where the imitation of LRU decides better.',
  needs: ['profile pass', 'future knowledge'],
  params: { adaptive: true },
});
