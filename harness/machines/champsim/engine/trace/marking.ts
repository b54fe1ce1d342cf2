import { Core } from '../core/core';
import { Info } from '../core/instruction';
import { Mark } from '../core/marks';
import { LINE_BITS } from '../units';

/** Gives a stretch in one word, which has just been unpacked, the marks that follow from the trace. */
export function markStretch(core: Core, from: i64, end: i64): void {
  const windowBits = core.windowBits;
  let branches: u64 = 0;
  let memories: u64 = 0;
  let newLines: u64 = 0;
  let newWindows: u64 = 0;
  let laterPc = core.at(end - 1).pc;
  let laterInfo = core.at(end - 1).info;
  // Youngest first, so that each bit is shifted in from the low end.
  for (let position = end - 1; position >= from; position--) {
    const earlier = core.at(position - 1);
    const move = laterPc ^ earlier.pc;
    branches = 2 * branches + u64((laterInfo & Info.Branch) !== 0);
    memories = 2 * memories + u64((laterInfo & Info.OperandsMask) !== 0);
    newLines = 2 * newLines + u64(move >> LINE_BITS !== 0);
    newWindows = 2 * newWindows + u64(move >> windowBits !== 0);
    laterPc = earlier.pc;
    laterInfo = earlier.info;
  }
  core.marks.write(Mark.Branch, from, end, branches << from);
  core.marks.write(Mark.Memory, from, end, memories << from);
  core.marks.write(Mark.NewLine, from, end, newLines << from);
  core.marks.write(Mark.NewWindow, from, end, newWindows << from);
  core.marks.write(Mark.DibMiss, from, end, 0);
}
