import { InputError } from '../base/errors.ts';
import { parseCount } from '../base/input/count.ts';
import { type InstructionSource, TO_THE_END } from '../machines/model.ts';
import type { Workload } from './request.ts';

/** More than any core has in flight, so that something is measured on either machine. */
const LEAST_MEASURED = 2000;

/** A count of measured instructions, or `all`. `what` names the flag or key in the error. */
export function parseInstructions(value: string | number, what: string): number {
  return String(value).trim().toLowerCase() === 'all' ? TO_THE_END : parseCount(value, what, 1);
}

export function checkRoomAfterWarmup({ traces, warmup }: Workload, length: number): void {
  if (length - warmup >= LEAST_MEASURED) return;
  const [has, least, asked] = [length, LEAST_MEASURED, warmup].map((count) => count.toLocaleString('en-US'));
  throw new InputError(
    `${traces[0]} has ${has} instructions, and a run to its end needs ${least} more than its warm-up of ${asked}. ` +
      'Give a shorter warm-up.',
  );
}

/** A trace's length is known only at its end, where this refuses one that warm-up has used up. */
export function withLengthCheck(source: InstructionSource, workload: Workload): InstructionSource {
  if (workload.instructions !== TO_THE_END) return source;
  let length = 0;
  return {
    async next() {
      const supply = await source.next();
      if (supply.wrapped) checkRoomAfterWarmup(workload, length);
      length += supply.block.instructions.length;
      return supply;
    },
  };
}
