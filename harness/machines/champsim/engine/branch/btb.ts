import { allocate, Cells } from '../../../shared/engine/storage';
import { BranchKind } from '../../protocol';
import { Row, SetTable } from '../tables/set-table';

const SETS = 1024;
const WAYS = 8;
const STACK_DEPTH = 64;
const CALL_SIZES = 1024;
const FIRST_CALL_SIZE: u8 = 4;
const LONGEST_CALL: u64 = 10;
const KEY_CLASSES = 1 << 15;
const INDIRECT_TARGETS = 4096;

@unmanaged
export class BtbEntry extends Row {
  kind: BranchKind;
  target: u64;

  get isAlwaysTaken(): bool {
    return this.kind !== BranchKind.Conditional;
  }
}

/** `basic_btb`. */
@unmanaged
export class Btb {
  private table: SetTable<BtbEntry>;
  /** 1 for each class of keys of which the table has ever held one. */
  private seenClasses: Cells<u8>;
  /** A ring, so that a 65th call drops the oldest. */
  private calls: Cells<u64>;
  private top: i32;
  private depth: i32;
  private callSizes: Cells<u8>;
  private indirectTargets: Cells<u64>;
  private history: i32;

  static create(): Btb {
    const btb = allocate<Btb>(offsetof<Btb>());
    btb.table = SetTable.create<BtbEntry>(SETS, WAYS);
    btb.seenClasses = Cells.allocate<u8>(KEY_CLASSES);
    btb.calls = Cells.allocate<u64>(STACK_DEPTH);
    btb.callSizes = Cells.allocate<u8>(CALL_SIZES);
    memory.fill(changetype<usize>(btb.callSizes), FIRST_CALL_SIZE, CALL_SIZES);
    btb.indirectTargets = Cells.allocate<u64>(INDIRECT_TARGETS);
    return btb;
  }

  /** If this is 0, a lookup would change nothing. */
  mayHold(pc: u64): i32 {
    return this.seenClasses[classOf(pc)];
  }

  lookUp(pc: u64): BtbEntry | null {
    return this.table.lookUp(pc >> 2);
  }

  targetOf(entry: BtbEntry, pc: u64): u64 {
    if (isIndirect(entry.kind)) return this.indirectTargets[this.indirectIndex(pc)];
    if (entry.kind !== BranchKind.Return) return entry.target;
    const call = this.calls[this.top];
    return this.depth === 0 ? 0 : call + this.callSizes[i32(call) & (CALL_SIZES - 1)];
  }

  /** `found` is what the branch's lookup gave. Returns true for a return to below its call. */
  learn(found: BtbEntry | null, pc: u64, kind: BranchKind, isTaken: bool, target: u64): bool {
    if (target !== 0) {
      const entry = found !== null ? found : this.table.put(pc >> 2);
      this.seenClasses[classOf(pc)] = 1;
      entry.kind = kind;
      entry.target = target;
    }
    if (kind === BranchKind.Conditional) {
      this.history = (this.history << 1) | i32(isTaken);
      return false;
    }
    if (isIndirect(kind)) this.indirectTargets[this.indirectIndex(pc)] = target;
    if (kind === BranchKind.DirectCall || kind === BranchKind.IndirectCall) this.push(pc);
    return kind === BranchKind.Return && this.depth > 0 && this.popIsAbove(target);
  }

  private push(call: u64): void {
    this.top = (this.top + 1) & (STACK_DEPTH - 1);
    this.depth = min(this.depth + 1, STACK_DEPTH);
    this.calls[this.top] = call;
  }

  private popIsAbove(target: u64): bool {
    const call = this.calls[this.top];
    this.top = (this.top - 1) & (STACK_DEPTH - 1);
    this.depth--;
    const distance = call > target ? call - target : target - call;
    if (distance <= LONGEST_CALL) this.callSizes[i32(call) & (CALL_SIZES - 1)] = u8(distance);
    return call > target;
  }

  private indirectIndex(pc: u64): i32 {
    return (i32(pc >> 2) ^ this.history) & (INDIRECT_TARGETS - 1);
  }
}

function classOf(pc: u64): i32 {
  return i32(pc >> 2) & (KEY_CLASSES - 1);
}

function isIndirect(kind: BranchKind): bool {
  return kind === BranchKind.Indirect || kind === BranchKind.IndirectCall;
}
