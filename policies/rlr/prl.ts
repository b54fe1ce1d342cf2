// Profile Reference Locality marks the instructions whose lines OPT would find again near the top of its stack.
//
// The paper's window, depths 2 to 6 of 8 ways, is taken as the same three quarters of any set.
import { type Access, definePolicy, type TrainingRun, WRITEBACK } from 'cachecup/policy';
import { hashPc } from '../parts/hash.ts';
import { OptStack } from './opt-stack.ts';
import { SOURCE, TemporalStack } from './temporal-stack.ts';

const PC_BITS = 31;

const DEFAULTS = {
  /** The temporal reference threshold: a pc is marked if more than this percentage of its references are temporal. */
  threshold: 40 as number,
  /** Where the window ends, as a share of the ways. */
  window: 0.75 as number,
};

function instructionOf(access: Access): number {
  return access.core * 2 ** PC_BITS + hashPc(access, PC_BITS);
}

/** Visits the references, numbered from 0. A writeback is none, which is why `Future` cannot give their next uses. */
function forEachReference(training: TrainingRun, visit: (access: Access, time: number) => void): void {
  let time = 0;
  training.forEach((access) => {
    if (access.type !== WRITEBACK) visit(access, time++);
  });
}

function findNextUses(training: TrainingRun): number[] {
  const nextUses: number[] = [];
  const latest = new Map<number, number>();
  forEachReference(training, ({ line }, time) => {
    const previous = latest.get(line);
    if (previous !== undefined) nextUses[previous] = time;
    latest.set(line, time);
    nextUses.push(Infinity);
  });
  return nextUses;
}

function count(counts: Map<number, number>, pc: number): void {
  counts.set(pc, (counts.get(pc) ?? 0) + 1);
}

/** The marks are part of the program, so they take no storage. */
function markTemporalLoads(training: TrainingRun, { threshold, window }: typeof DEFAULTS): ReadonlySet<number> {
  const nextUses = findNextUses(training);
  const stacks = Array.from({ length: training.sets }, () => new OptStack(Math.ceil(training.ways * window)));
  const references = new Map<number, number>();
  const credits = new Map<number, number>();
  forEachReference(training, (access, time) => {
    const stack = stacks[access.set];
    const level = stack.find(access.line);
    if (level > 0) count(credits, stack.references[level].pc);
    const pc = instructionOf(access);
    count(references, pc);
    stack.push({ line: access.line, pc, nextUse: nextUses[time] });
  });
  const marked = [...references].filter(([pc, total]) => 100 * (credits.get(pc) ?? 0) > threshold * total);
  return new Set(marked.map(([pc]) => pc));
}

export const prl = definePolicy({
  name: 'prl',
  idea: 'LRU that spares the lines of loads which a profile under OPT found to be reused.',
  source: SOURCE,
  needs: ['profile pass', 'future knowledge'],
  params: DEFAULTS,
  allowed: { threshold: { min: 0, max: 100 }, window: { min: 0, max: 4, fractional: true } },
  profile: markTemporalLoads,
  build({ sets, ways, storage, profile }) {
    const stack = new TemporalStack(storage, sets, ways);
    return {
      victim: (access) => stack.victim(access.set),
      update(access, way, hit) {
        const isWriteback = access.type === WRITEBACK;
        if (isWriteback && hit) return;
        stack.use(access.set, way, hit, !isWriteback && profile?.has(instructionOf(access)) ? 1 : 0);
      },
    };
  },
});
