import { allocate } from '../../../shared/engine/storage';
import { BranchKind, Predictor } from '../../protocol';
import { Core } from '../core/core';
import { Info, Instruction } from '../core/instruction';
import { isConditional } from '../trace/shapes';
import { Btb } from './btb';
import { Counters } from './counters';
import { HashedPerceptron } from './hashed-perceptron';
import { Perceptron } from './perceptron';

/** A core's BTB and its direction predictor. */
@unmanaged
export class Prediction {
  private btb: Btb;
  private predictor: Predictor;
  private counters: Counters;
  private hashed: HashedPerceptron;
  private perceptron: Perceptron;

  static create(predictor: Predictor): Prediction {
    const prediction = allocate<Prediction>(offsetof<Prediction>());
    prediction.btb = Btb.create();
    prediction.predictor = predictor;
    if (predictor === Predictor.HashedPerceptron) prediction.hashed = HashedPerceptron.create();
    else if (predictor === Predictor.Perceptron) prediction.perceptron = Perceptron.create();
    else prediction.counters = Counters.create();
    return prediction;
  }

  /** The instruction at `end` must have been unpacked. */
  judgeAll(core: Core, from: i64, end: i64): void {
    const btb = this.btb;
    const heedsAll = i32(this.predictor === Predictor.Perceptron);
    for (let position = from; position < end; position++) {
      const instruction = core.at(position);
      const matters = heedsAll | (instruction.info & Info.Branch) | btb.mayHold(instruction.pc);
      if (matters) this.judge(instruction, core.at(position + 1).pc);
    }
  }

  /** Predicts the instruction, learns from it, and marks how that went. Any instruction leaves a trace in two tables. */
  judge(instruction: Instruction, nextPc: u64): void {
    if (instruction.is(Info.Branch)) {
      this.judgeBranch(instruction, nextPc);
      return;
    }
    this.btb.lookUp(instruction.pc);
    if (this.predictor === Predictor.Perceptron) this.perceptron.predict(instruction.pc);
  }

  private judgeBranch(branch: Instruction, nextPc: u64): void {
    const pc = branch.pc;
    const kind = branch.kind;
    const isTaken = branch.is(Info.Taken);
    const target = isTaken ? nextPc : 0;
    const entry = this.btb.lookUp(pc);
    const direction = this.predictAndLearn(pc, isTaken) || (entry !== null && entry.isAlwaysTaken);
    const predictedTarget = direction && entry !== null ? this.btb.targetOf(entry, pc) : 0;
    const isWrongWay = isConditional(kind) && direction !== isTaken;
    if (predictedTarget !== target || isWrongWay) {
      const isDirect = kind === BranchKind.DirectJump || kind === BranchKind.DirectCall;
      branch.info |= Info.Mispredicted | (isDirect || (isConditional(kind) && !isWrongWay) ? Info.ClearedInDecode : 0);
    }
    if (this.btb.learn(entry, pc, kind, isTaken, target)) branch.info |= Info.BackwardReturn;
  }

  /** Returns the predictor's answer from before it learnt. */
  private predictAndLearn(pc: u64, isTaken: bool): bool {
    if (this.predictor === Predictor.Bimodal) return this.counters.bimodal(pc, isTaken);
    if (this.predictor === Predictor.Gshare) return this.counters.gshare(pc, isTaken);
    if (this.predictor === Predictor.HashedPerceptron) return this.hashed.predictAndLearn(pc, isTaken);
    const answer = this.perceptron.predict(pc);
    this.perceptron.learn(pc, isTaken);
    return answer;
  }
}
