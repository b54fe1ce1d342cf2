import { InputError } from '../base/errors.ts';

/** A batch holds every result in memory while it scores them. */
export const MAX_RUNS = 250_000;

export function checkRunCount(count: number): void {
  if (count <= MAX_RUNS) return;
  const [asked, limit] = [count, MAX_RUNS].map((number) => number.toLocaleString('en-US'));
  throw new InputError(
    `The experiment needs at least ${asked} runs, and the limit is ${limit}. Split it: the parts share the stored runs.`,
  );
}
