import { earlier } from '../clock.ts';
import type { SlotSet } from '../structures/slot-set.ts';

/**
 * The fresh or the woken FIFO: a lap's non-memory instructions in the order that they joined. They stay in place, and
 * three counts say how many have joined, been started and been finished.
 */
export class ReadyList {
  joined = 0;
  started = 0;
  private finished = 0;
  private readonly instructions: Int16Array;

  constructor(capacity: number) {
    this.instructions = new Int16Array(capacity);
  }

  join(instruction: number): void {
    this.instructions[this.joined++] = instruction;
  }

  /** The place of the first that is waiting and is no older than `instruction`; `joined` if there is none. */
  firstFrom(instruction: number): number {
    let place = this.started;
    while (place < this.joined && this.instructions[place] < instruction) place = (place + 1) | 0;
    return place;
  }

  /** Starts up to `most` of those before the place `end`. Returns how many. */
  start(most: number, end: number): number {
    const count = earlier(most, end - this.started);
    this.started += count;
    return count;
  }

  /** Puts the ROB slots of the started ones before the place `end` into `completing`. */
  finish(end: number, completing: SlotSet, lapStart: number): void {
    for (let place = this.finished; place < end; place = (place + 1) | 0)
      completing.add((this.instructions[place] - lapStart) | 0);
    this.finished = end;
  }

  clear(): void {
    this.joined = 0;
    this.started = 0;
    this.finished = 0;
  }
}
