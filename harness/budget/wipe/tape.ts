/** Mirrors include/bridge/replay.cc. */
const PAUSE = 0xffff_ffff;
const GROUP = 32;

/** The calls that were made to a probe and its answers, packed as changes to the bridge's queue. */
export class Tape {
  /** The most computing that was done between two pauses. */
  slowestMicroseconds = 0;
  isOn = false;
  private words = new Uint32Array(2 ** 16);
  private length = 0;
  private halves?: Uint32Array;
  private earlier = new Uint32Array(0);

  get content(): Uint32Array {
    return this.words.subarray(0, this.length);
  }

  add(queue: Float64Array, length: number, way: number): void {
    if (!this.isOn) return;
    if (!this.halves) {
      this.halves = new Uint32Array(queue.buffer);
      this.earlier = new Uint32Array(this.halves.length);
    }
    const { halves, earlier } = this;
    const words = this.withRoomFor(3 * length + GROUP);
    let end = this.length;
    words[end++] = length;
    words[end++] = way;
    for (let first = 0; first < 2 * length; first += GROUP) {
      const maskAt = end++;
      let mask = 0;
      for (let at = first; at < first + GROUP && at < 2 * length; at++) {
        if (halves[at] === earlier[at]) continue;
        mask |= 1 << (at - first);
        earlier[at] = halves[at];
        words[end++] = halves[at];
      }
      words[maskAt] = mask;
    }
    this.length = end;
  }

  /** A replay wipes at each pause. */
  pauseAfter(play: () => void): void {
    const before = process.cpuUsage();
    play();
    this.slowestMicroseconds = Math.max(this.slowestMicroseconds, process.cpuUsage(before).user);
    this.withRoomFor(1)[this.length++] = PAUSE;
  }

  private withRoomFor(count: number): Uint32Array {
    if (this.length + count > this.words.length) {
      const larger = new Uint32Array(2 * (this.length + count));
      larger.set(this.content);
      this.words = larger;
    }
    return this.words;
  }
}
