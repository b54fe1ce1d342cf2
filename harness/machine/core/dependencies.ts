import { Link, type Rob } from './rob.ts';

/** A use of a register is named by its instruction and then its place among the sources or the destinations. */
export const enum Use {
  PlaceBits = 2,
  RegisterBits = 8,
  RegisterMask = 255,
}

/** The register dependencies within a lap. */
export class Dependencies {
  /** A list of readers for each instruction, oldest first, linked by use. */
  readonly nextReader: Int16Array;
  /** The list of instruction `i` begins in the cell `heads + i`. */
  readonly heads: number;
  private readonly lastReader: Int16Array;
  /** A stack of writers for each register. Completed ones are popped when a reader meets them. */
  private readonly youngestWriter = new Int16Array(Use.RegisterMask + 1);
  private readonly olderWriter: Int16Array;
  private readonly noWriter: number;
  private readonly isCompleted: Uint8Array;

  constructor({ nobody, isCompleted }: Rob) {
    this.heads = nobody << Use.PlaceBits;
    this.noWriter = nobody << Use.PlaceBits;
    this.nextReader = new Int16Array(this.heads + nobody);
    this.lastReader = new Int16Array(nobody);
    this.olderWriter = new Int16Array(this.heads);
    this.isCompleted = isCompleted;
    this.startLap();
  }

  startLap(): void {
    this.youngestWriter.fill(this.noWriter);
    this.nextReader.fill(Link.None);
  }

  /**
   * Makes each source wait for its youngest writer that has not completed, which as in the kit need not be the latest.
   * Returns how many have one.
   */
  linkSources(instruction: number, sources: number): number {
    const first = instruction << Use.PlaceBits;
    let use = first;
    for (let registers = sources; registers !== 0; registers = (registers >>> Use.RegisterBits) | 0) {
      const register = registers & Use.RegisterMask;
      let writer = this.youngestWriter[register];
      while (this.isCompleted[writer >> Use.PlaceBits] === 1) {
        writer = this.olderWriter[writer];
        this.youngestWriter[register] = writer;
      }
      if (writer === this.noWriter) continue;
      this.nextReader[this.lastReader[writer >> Use.PlaceBits]] = use;
      this.lastReader[writer >> Use.PlaceBits] = use;
      use = (use + 1) | 0;
    }
    return (use - first) | 0;
  }

  noteDestinations(instruction: number, destinations: number): void {
    this.lastReader[instruction] = this.heads + instruction;
    let use = instruction << Use.PlaceBits;
    for (let registers = destinations; registers !== 0; registers = (registers >>> Use.RegisterBits) | 0) {
      const register = registers & Use.RegisterMask;
      this.olderWriter[use] = this.youngestWriter[register];
      this.youngestWriter[register] = use;
      use = (use + 1) | 0;
    }
  }
}
