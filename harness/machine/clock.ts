export const enum Cycle {
  /** Later than any cycle of an epoch. */
  Never = 0x3fff_ffff,
  LongAgo = -0x2000_0000,
}

/** The earlier of two cycles, without a branch for the processor to mispredict. */
export const earlier = (first: number, second: number): number => {
  const lead = (first - second) | 0;
  return (second + (lead & (lead >> 31))) | 0;
};

export const later = (first: number, second: number): number => {
  const lead = (first - second) | 0;
  return (first - (lead & (lead >> 31))) | 0;
};

/** A cycle that some part waits for. */
export class Alarm {
  constructor(public at: number) {}

  /** Makes it ring no later than `cycle`. */
  ringBy(cycle: number): void {
    this.at = earlier(this.at, cycle);
  }
}

/**
 * Time. The parts count cycles from the start of an epoch, so that every cycle is a small integer however long the
 * run. They keep cycles only in alarms and arrays from here, which a new epoch shifts all together.
 */
export class Clock {
  now = 0;
  /** All ones once warm-up has ended. */
  private latencyMask = -1;
  private readonly alarms: Alarm[] = [];
  private readonly arrays: Int32Array[] = [];

  constructor(public epochStart: number) {
    // Assigned a second time now, so that V8 never compiles it in as a constant.
    this.latencyMask = 0;
  }

  /** Cycles since the start of the run. */
  get cycle(): number {
    return this.epochStart + this.now;
  }

  get isWarm(): boolean {
    return this.latencyMask !== 0;
  }

  /** When something that takes `latency` cycles is ready. During warm-up everything is ready at once. */
  after(latency: number): number {
    return (this.now + (latency & this.latencyMask)) | 0;
  }

  endWarmup(): void {
    this.latencyMask = -1;
  }

  alarm(at: number = Cycle.Never): Alarm {
    const alarm = new Alarm(at);
    this.alarms.push(alarm);
    return alarm;
  }

  cycles(length: number): Int32Array {
    const array = new Int32Array(length).fill(Cycle.Never);
    this.arrays.push(array);
    return array;
  }

  startEpoch(): void {
    const { now } = this;
    const shift = (cycle: number): number => (cycle === Cycle.Never ? cycle : Math.max(cycle - now, Cycle.LongAgo) | 0);
    for (const alarm of this.alarms) alarm.at = shift(alarm.at);
    for (const array of this.arrays)
      for (let index = 0; index < array.length; index++) array[index] = shift(array[index]);
    this.epochStart += now;
    this.now = 0;
  }
}
