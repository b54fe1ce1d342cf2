import { InputError } from '../../base/errors.ts';
import { groupBy } from '../../base/group-by.ts';
import type { Random } from '../../policy/random.ts';
import type { Experiment } from '../../study/experiment.ts';
import { sliceOf } from '../../study/file/weights/slice-name.ts';
import { findTracesAndMixes } from '../../trace/find.ts';
import { chooseWorkloads, type WorkloadChoice } from '../contest/workloads.ts';

export type Workloads = Pick<Experiment, 'traces' | 'mixes' | 'weights'>;

export interface Split {
  readonly tuning: Workloads;
  /** Undefined if no program is held out. */
  readonly heldOut: Workloads | undefined;
  readonly heldOutPrograms: readonly string[];
}

/** A program's SimPoints, phases and threads are too alike to be on both sides of a split. */
function programOf(trace: string): string {
  return sliceOf(trace).program.replace(/([._-](phase|core)_?\d+)+$/i, '');
}

function shuffled<Item>(items: readonly Item[], random: Random): Item[] {
  const left = [...items];
  return items.map(() => left.splice(random.below(left.length), 1)[0]);
}

function withTraces({ mixes, weights }: Workloads, traces: readonly string[]): Workloads {
  const isAmong = ([, slices]: [string, object]): boolean =>
    Object.keys(slices).every((trace) => traces.includes(trace));
  return { traces, mixes, weights: weights && Object.fromEntries(Object.entries(weights).filter(isAmong)) };
}

/** Holds a share of the programs out. No mix that is tuned on has one of them. */
export async function splitWorkloads(
  choice: WorkloadChoice,
  sizes: readonly number[],
  { share, random, warn }: { share: number; random: Random; warn(message: string): void },
): Promise<Split> {
  const all = await chooseWorkloads(choice, sizes, warn);
  const programs = [...new Set([...all.traces, ...all.mixes.flat()].map(programOf))].sort();
  const count = share === 0 ? 0 : Math.min(programs.length - 1, Math.max(1, Math.round(share * programs.length)));
  if (count === 0) {
    if (share > 0) warn('There is only one program, so none is held out, and overfitting cannot show.');
    return { tuning: all, heldOut: undefined, heldOutPrograms: [] };
  }
  const heldOutPrograms = shuffled(programs, random).slice(0, count).sort();
  const isHeldOut = (trace: string): boolean => heldOutPrograms.includes(programOf(trace));
  const found = await findTracesAndMixes(choice.traces, process.cwd(), () => {});
  const areListed = typeof choice.mixes === 'string' || (choice.mixes === undefined && found.mixes.length > 0);

  const side = async (held: boolean): Promise<Workloads> => {
    const isOwn = (trace: string): boolean => isHeldOut(trace) === held;
    const traces = all.traces.filter(isOwn);
    const drawing = { traces: found.traces.filter(isOwn), mixes: choice.mixes, seed: choice.seed };
    const mixes = areListed
      ? all.mixes.filter((mix) => mix.some(isHeldOut) === held)
      : (await chooseWorkloads(drawing, sizes, () => {})).mixes;
    if (traces.length === 0 || sizes.some((cores) => !mixes.some((mix) => mix.length === cores))) {
      throw new InputError(
        `Holding out ${heldOutPrograms.join(', ')} leaves a track with nothing to ${held ? 'check' : 'tune'} on. ` +
          'Give more traces or mixes, another --seed, or --hold-out 0.',
      );
    }
    return withTraces({ ...all, mixes }, traces);
  };
  return { tuning: await side(false), heldOut: await side(true), heldOutPrograms };
}

/** Ever larger parts of the workloads, each three times the last and holding it. The last is the whole. */
export function rungsOf(workloads: Workloads, random: Random): Workloads[] {
  const programs = shuffled([...groupBy(workloads.traces, programOf).values()], random);
  const mixesBySize = [...groupBy(shuffled(workloads.mixes, random), (mix) => mix.length).values()];
  const rungs = [workloads];
  for (let share = 1 / 3; share * programs.length >= 2; share /= 3) {
    const part = <Item>(items: readonly Item[]): Item[] => items.slice(0, Math.ceil(share * items.length));
    rungs.unshift(withTraces({ ...workloads, mixes: mixesBySize.flatMap(part) }, part(programs).flat()));
  }
  return rungs;
}
