import { RunError } from '../../../base/errors.ts';
import type { CoreSpec } from '../config/machine.ts';
import { Deadlock } from '../protocol.ts';
import type { Engine } from './engine.ts';

/** Stops the run if this core can never retire again. However long it merely waits, it is left to run on. */
export function checkForDeadlock(engine: Engine, core: number, spec: CoreSpec): void {
  const deadlock = engine.deadlock(core);
  if (deadlock === Deadlock.None) return;
  const place = `core ${core} is stuck for good after ${engine.retired(core)} instructions`;
  throw new RunError(`${place}, as it would be in ChampSim: ${explain(deadlock, spec)}`);
}

function explain(deadlock: Deadlock, { registerFileSize, lqSize, sqSize }: CoreSpec): string {
  switch (deadlock) {
    case Deadlock.Registers:
      return (
        `each register that its trace names keeps one of the ${registerFileSize} physical registers, and too few are ` +
        'left. Raise `register_file_size`: 264 is enough for any trace.'
      );
    case Deadlock.LoadQueue:
      return `an instruction has more loads than the ${lqSize} that the LQ holds. Raise \`lq_size\` to 4 or more.`;
    case Deadlock.StoreQueue:
      return `an instruction has more stores than the ${sqSize} that the SQ holds. Raise \`sq_size\` to 4 or more.`;
    default:
      return (
        'DRAM is too small, so two virtual pages share a physical one, and of two misses that merged only one was ' +
        'answered. Raise `bank_rows` in `physical_memory`.'
      );
  }
}
