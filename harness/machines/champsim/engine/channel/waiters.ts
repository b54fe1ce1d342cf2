import { Pool } from '../tables/pool';

const pool = changetype<Pool<Waiters>>(memory.data(sizeof<usize>()));

/**
 * The instructions that wait for a fetch: a list of runs, oldest first. Only the L1I's answers are ever read for them,
 * so they go no lower.
 */
@unmanaged
export class Waiters {
  /** The run's positions in its core, and the virtual line that holds them all. */
  first: i64;
  end: i64;
  line: u64;
  next: Waiters | null;
  padding: u32;

  static create(first: i64, end: i64, line: u64): Waiters {
    const run = pool.take();
    run.first = first;
    run.end = end;
    run.line = line;
    run.next = null;
    return run;
  }

  /** Frees the first run, and returns the rest. */
  dropRun(): Waiters | null {
    const rest = this.next;
    pool.free(this);
    return rest;
  }
}

/** An instruction is requested once, so two lists never overlap. */
export function joinWaiters(some: Waiters | null, others: Waiters | null): Waiters | null {
  if (some === null) return others;
  if (others === null) return some;
  const head = some.first < others.first ? some : others;
  let rest: Waiters | null = head === some ? others : some;
  for (let run = head; rest !== null; run = changetype<Waiters>(run.next)) {
    const next = run.next;
    if (next !== null && next.first < rest.first) continue;
    run.next = rest;
    rest = next;
  }
  return head;
}
