import { History } from '../../policy/access.ts';
import { mix32 } from '../../policy/random.ts';
import { type Block, ShapeField, ShapeInfo } from '../../trace/decoded/block.ts';

/** Facts about the instructions so far, for a policy that needs 'branch history' or 'instruction stream'. */
export class StreamHistory {
  private branches = 0;
  private pattern = 0;
  private loop = 0;
  /** The pc of the instruction before, if that was a taken branch. */
  private jumpedFrom = -1;

  /** For each of the next block's instructions, the word that its requests carry. */
  wordsOf({ instructions, shapes }: Block): Int32Array {
    const words = new Int32Array(instructions.length);
    for (let place = 0; place < words.length; place++) {
      const row = instructions[place] * ShapeField.Count;
      words[place] = this.observe(shapes[row + ShapeField.PcLow], shapes[row + ShapeField.Info]);
    }
    return words;
  }

  private observe(pcLow: number, info: number): number {
    const pc = pcLow >>> 0;
    if (pc <= this.jumpedFrom) this.loop = mix32(pc) & History.LoopMask;
    const word = this.branches | (this.pattern << History.PatternShift) | (this.loop << History.LoopShift);
    const isTaken = (info & ShapeInfo.Taken) !== 0;
    if (info & ShapeInfo.Branch) this.branches = ((this.branches << 1) | +isTaken) & History.BranchMask;
    this.pattern = ((this.pattern << 1) | +((info & ShapeInfo.OperandsMask) !== 0)) & History.PatternMask;
    this.jumpedFrom = isTaken ? pc : -1;
    return word;
  }
}
