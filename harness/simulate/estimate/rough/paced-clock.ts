/** A core's clock. It passes through nominal time at the pace of each window, and notes how long the windows take. */
export class PacedClock {
  /** Of the windows that it has passed. */
  readonly windowCycles: number[] = [];
  now = 0;
  /** The nominal cycle that it has reached. */
  position = 0;
  private windowStart = 0;
  private windowEnd: number;
  private pace: number;

  constructor(
    private readonly windowEnds: readonly number[],
    private readonly paces: readonly number[],
  ) {
    this.windowEnd = windowEnds[0];
    this.pace = paces[0];
  }

  /** The nominal cycle at which the measurement ends. */
  get end(): number {
    return this.windowEnds[this.windowEnds.length - 1];
  }

  /** Of the whole measurement, once that has ended. It is never 0. */
  get cycles(): number {
    return this.windowCycles.reduce((sum, cycles) => sum + cycles, 1);
  }

  moveTo(position: number): void {
    while (position >= this.windowEnd) this.closeWindow();
    if (position <= this.position) return;
    this.now += (position - this.position) * this.pace;
    this.position = position;
  }

  stallUntil(time: number): void {
    if (time > this.now) this.now = time;
  }

  /** Sets it forward, as if no time had passed. */
  skip(cycles: number): void {
    this.now += cycles;
    this.windowStart += cycles;
  }

  private closeWindow(): void {
    this.now += (this.windowEnd - this.position) * this.pace;
    this.position = this.windowEnd;
    const next = this.windowCycles.push(this.now - this.windowStart);
    this.windowStart = this.now;
    const isPastLast = next === this.windowEnds.length;
    this.windowEnd = isPastLast ? Infinity : this.windowEnds[next];
    if (!isPastLast) this.pace = this.paces[next];
  }
}
