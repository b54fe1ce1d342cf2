import type { MemorySketch, Refresh } from '../../../machines/sketch.ts';
import type { DramConfig } from '../../../policy/config.ts';

const BUS_SLOTS = 1024;
const NO_ROW = -1;
const UNSCHEDULED = -1;
/** A write that is cancelled when nearly ready closes its row, but in a short pause only some get so far. */
const WRITES_PER_CLOSED_ROW = 4;

/** Banks with open rows, a bus and a queue of writes. Requests come only nearly in the order of their times. */
export class RoughDram {
  private readonly openRows: Int32Array;
  /** Each bank's latest stretch of work. */
  private readonly busyFrom: Float64Array;
  private readonly busyUntil: Float64Array;
  /** Time is cut into slots of one transfer. A slot is taken if its place here holds its number. */
  private readonly bus = new Float64Array(BUS_SLOTS).fill(-1);
  private readonly slotCycles: number;
  private readonly writeBanks: Int32Array;
  private readonly writeRows: Int32Array;
  private readonly writeEnds: Float64Array;
  private readonly sortedEnds: Float64Array;
  private readonly bankLoads: Float64Array;
  private readonly writesLeftByDrain: number;
  private writes = 0;
  private drainStart = 0;
  private drainEnd = 0;
  private idleFrom = 0;
  private busTurnsUntil = 0;
  private nextRefresh = 0;
  private refreshEnd = 0;

  constructor(
    private readonly config: DramConfig,
    private readonly sketch: MemorySketch,
  ) {
    const queue = Math.max(1, config.writeHighWatermark * sketch.channels);
    this.openRows = new Int32Array(sketch.banks).fill(NO_ROW);
    this.busyFrom = new Float64Array(sketch.banks);
    this.busyUntil = new Float64Array(sketch.banks);
    this.bankLoads = new Float64Array(sketch.banks);
    this.slotCycles = Math.max(1, config.busCycles / sketch.channels);
    this.writeBanks = new Int32Array(queue);
    this.writeRows = new Int32Array(queue);
    this.writeEnds = new Float64Array(queue);
    this.sortedEnds = new Float64Array(queue);
    this.writesLeftByDrain = Math.max(0, Math.min(queue, config.writeLowWatermark * sketch.channels) - 1);
  }

  /** Returns when the line has been read. */
  read(line: number, time: number): number {
    const { config, sketch, busyFrom, busyUntil } = this;
    if (sketch.writesWhenIdle && this.writes > 0 && time > this.idleFrom) this.writeWhileIdle(time);
    let arrival = time < this.drainEnd && time + config.rowHitLatency > this.drainStart ? this.drainEnd : time;
    if (sketch.refresh) arrival = this.afterRefresh(arrival, sketch.refresh);
    const bank = sketch.bankOf(line);
    const row = sketch.rowOf(line);
    const latency = this.latencyOf(bank, row);
    if (arrival + latency <= busyFrom[bank]) return this.transfer(arrival + latency);
    if (arrival > busyUntil[bank]) busyFrom[bank] = arrival;
    this.openRows[bank] = row;
    busyUntil[bank] = this.transfer(Math.max(arrival, busyUntil[bank]) + latency);
    return busyUntil[bank];
  }

  write(line: number, time: number): void {
    if (this.writes === 0) this.idleFrom = Math.max(this.idleFrom, time);
    this.writeBanks[this.writes] = this.sketch.bankOf(line);
    this.writeRows[this.writes] = this.sketch.rowOf(line);
    if (++this.writes === this.writeBanks.length) this.drain(Math.max(time, this.drainEnd));
  }

  private latencyOf(bank: number, row: number): number {
    const open = this.openRows[bank];
    if (open === row) return this.config.rowHitLatency;
    return (open === NO_ROW && this.sketch.refresh?.closedLatency) || this.config.rowMissLatency;
  }

  private afterRefresh(time: number, { interval, length }: Refresh): number {
    if (time >= this.nextRefresh) {
      const start = interval > 0 ? time - (time % interval) : time;
      this.nextRefresh = start + interval;
      this.refreshEnd = start + length;
      this.openRows.fill(NO_ROW);
    }
    return time >= this.refreshEnd - length ? Math.max(time, this.refreshEnd) : time;
  }

  private transfer(ready: number): number {
    const { bus, slotCycles } = this;
    let time = Math.max(ready, this.busTurnsUntil);
    let slot = Math.floor(time / slotCycles);
    for (; bus[slot & (BUS_SLOTS - 1)] === slot; slot++) time += slotCycles;
    bus[slot & (BUS_SLOTS - 1)] = slot;
    this.idleFrom = Math.max(this.idleFrom, time);
    return time;
  }

  /** Reads wait while the banks work off the writes, side by side, until few are left. */
  private drain(start: number): void {
    const { writeBanks, writeRows, writeEnds, sortedEnds, openRows, writes } = this;
    const served = writes - this.writesLeftByDrain;
    this.scheduleWrites();
    sortedEnds.set(writeEnds);
    const length = sortedEnds.sort()[served - 1];
    let ties = served - sortedEnds.indexOf(length);
    this.writes = 0;
    for (let write = 0; write < writes; write++) {
      const end = writeEnds[write];
      if (end - this.config.rowHitLatency <= length) openRows[writeBanks[write]] = writeRows[write];
      if (end < length || (end === length && ties-- > 0)) continue;
      writeBanks[this.writes] = writeBanks[write];
      writeRows[this.writes++] = writeRows[write];
    }
    this.drainStart = start;
    // One write starts a cycle.
    this.drainEnd = start + length + served / 2;
    if (!this.sketch.writesWhenIdle) return;
    this.drainEnd = start + Math.max(length, this.config.turnaroundLatency) + served * this.slotCycles;
    this.busTurnsUntil = this.drainEnd + this.config.turnaroundLatency;
  }

  /** A bank takes the writes to its open row first, and then those to each other row together. */
  private scheduleWrites(): void {
    const { writeBanks, writeRows, writeEnds, bankLoads, openRows, writes, config } = this;
    for (let write = 0; write < writes; write++) bankLoads[writeBanks[write]] = 0;
    for (let write = 0; write < writes; write++) {
      const bank = writeBanks[write];
      writeEnds[write] = openRows[bank] === writeRows[write] ? this.occupy(bank, config.rowHitLatency) : UNSCHEDULED;
    }
    for (let write = 0; write < writes; write++) {
      if (writeEnds[write] !== UNSCHEDULED) continue;
      const bank = writeBanks[write];
      writeEnds[write] = this.occupy(bank, config.rowMissLatency);
      for (let later = write + 1; later < writes; later++) {
        const isSameRow = writeBanks[later] === bank && writeRows[later] === writeRows[write];
        if (isSameRow) writeEnds[later] = this.occupy(bank, config.rowHitLatency);
      }
    }
  }

  private occupy(bank: number, latency: number): number {
    this.bankLoads[bank] += latency;
    return this.bankLoads[bank];
  }

  /**
   * Every write is started, and as many end as the pause allows. The read that ends it waits until few enough are
   * left, and then for the bus to turn round.
   */
  private writeWhileIdle(arrival: number): void {
    const { writeBanks, writeRows, openRows, bankLoads, writes, slotCycles, config } = this;
    let shortest = Infinity;
    for (let write = writes - 1; write >= 0; write--) {
      bankLoads[writeBanks[write]] = this.latencyOf(writeBanks[write], writeRows[write]);
      shortest = Math.min(shortest, bankLoads[writeBanks[write]]);
    }
    const first = this.idleFrom + Math.max(shortest, config.turnaroundLatency);
    const inPause = Math.floor((arrival - first) / slotCycles);
    const served = Math.max(0, writes - this.writesLeftByDrain, Math.min(writes, inPause));
    const last = first + served * slotCycles;
    if (served > Math.max(0, inPause)) {
      this.drainStart = this.idleFrom;
      this.drainEnd = last;
    }
    const end = served === writes ? last : Math.max(arrival, this.drainEnd);
    this.busTurnsUntil = end + config.turnaroundLatency;
    for (let write = 0; write < writes; write++) {
      const bank = writeBanks[write];
      const isNearlyReady = this.idleFrom + bankLoads[bank] < end + config.rowHitLatency;
      const closesRow = write >= served && isNearlyReady && write % WRITES_PER_CLOSED_ROW === 0;
      openRows[bank] = closesRow ? NO_ROW : writeRows[write];
    }
    writeBanks.copyWithin(0, served, writes);
    writeRows.copyWithin(0, served, writes);
    this.writes -= served;
  }
}
