import { Cells, isBefore, trailing } from '../../../shared/engine/storage';
import { Instruction, rob } from './rob';

const LARGEST_ROB = 1024;

/**
 * The fresh or the woken FIFO: a lap's non-memory instructions in the order that they joined. They stay in place, and
 * three counts say how many have joined, been started and been finished.
 */
@unmanaged
export class ReadyList {
  joined: i32;
  started: i32;
  private finished: i32;

  private get instructions(): Cells<Instruction> {
    return trailing<ReadyList, Cells<Instruction>>(this);
  }

  join(instruction: Instruction): void {
    this.instructions[this.joined++] = instruction;
  }

  /** The place of the first that is waiting and is no older than `instruction`; `joined` if there is none. */
  firstFrom(instruction: Instruction): i32 {
    let place = this.started;
    while (place < this.joined && isBefore(this.instructions[place], instruction)) place++;
    return place;
  }

  /** Starts up to `most` of those before the place `end`. Returns how many. */
  start(most: i32, end: i32): i32 {
    const count = min(most, end - this.started);
    this.started += count;
    return count;
  }

  /** The started ones before the place `end` are to complete. */
  finish(end: i32): void {
    for (let place = this.finished; place < end; place++) rob.completing.add(this.instructions[place].slot);
    this.finished = end;
  }

  clear(): void {
    this.joined = 0;
    this.started = 0;
    this.finished = 0;
  }
}

export const READY_LIST_BYTES = i32(offsetof<ReadyList>() + LARGEST_ROB * sizeof<usize>());
