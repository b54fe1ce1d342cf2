/** As in include/recorder/recorder.h. */
const enum Kind {
  Instruction,
  Load,
  Store,
  Definition,
  Position,
  Block,
  Interval,
  Undecoded,
  Thread,
  Fork,
  Exec,
  End,
}

export interface Definition {
  readonly pc: bigint;
  /** 0 if Valgrind could not decode it. */
  readonly size: number;
  readonly bytes: Uint8Array;
}

export type Milestone = 'position' | 'thread' | 'fork' | 'exec' | 'end';

/** What a pass over a program makes of its events. An address comes in two halves. */
export interface Listener {
  onDefinition?(number: number, definition: Definition): void;
  onInstruction?(number: number): void;
  onAccess?(isStore: boolean, low: number, high: number, size: number): void;
  /** The next instruction, if one comes, is this far into the program. */
  onPosition?(position: number): void;
  onBlock?(low: number, high: number, instructions: number): void;
  onInterval?(): void;
  /** Called after each batch of events. The program waits for it. */
  settle?(): Promise<void>;
}

const WORD_BYTES = 8;
const MILESTONES: Readonly<Record<number, Milestone>> = {
  [Kind.Position]: 'position',
  [Kind.Thread]: 'thread',
  [Kind.Fork]: 'fork',
  [Kind.Exec]: 'exec',
  [Kind.End]: 'end',
};

/** Reads the tool's events from pieces of any size. */
export class EventReader {
  /** The last instruction that the program met and Valgrind could not run. */
  undecoded: Definition | undefined;
  private readonly undecodable = new Map<number, Definition>();
  private bytes = new Uint8Array(0);
  private held = 0;

  constructor(
    private readonly listener: Listener,
    private readonly onMilestone: (milestone: Milestone, position: number) => void,
  ) {}

  read(piece: Uint8Array): void {
    const length = this.held + piece.length;
    if (length > this.bytes.length) {
      const larger = new Uint8Array(2 * length);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes.set(piece, this.held);
    const halves = new Int32Array(this.bytes.buffer, 0, 2 * Math.floor(length / WORD_BYTES));
    const used = 4 * this.readWhole(halves);
    this.bytes.copyWithin(0, used, length);
    this.held = length - used;
  }

  /** Returns how many halves of words it read. */
  private readWhole(halves: Int32Array): number {
    const { listener } = this;
    let at = 0;
    while (at < halves.length) {
      const low = halves[at];
      const high = halves[at + 1];
      const kind = high >>> 28;
      if (kind === Kind.Instruction) listener.onInstruction?.(low);
      else if (kind <= Kind.Store) listener.onAccess?.(kind === Kind.Store, low, high & 0xffff, (high >>> 16) & 0xfff);
      else {
        const extra = kind === Kind.Definition ? 6 : kind === Kind.Block ? 2 : 0;
        if (at + extra >= halves.length) break;
        this.readRare(kind, halves.slice(at, at + 2 + extra));
        at += extra;
      }
      at += 2;
    }
    return at;
  }

  private readRare(kind: Kind, event: Int32Array): void {
    const [low, high] = event;
    if (kind === Kind.Definition) {
      const pc = new BigUint64Array(event.buffer)[1];
      const definition = { pc, size: (high >>> 16) & 0xfff, bytes: new Uint8Array(event.buffer, 2 * WORD_BYTES) };
      if (definition.size === 0) this.undecodable.set(low, definition);
      else this.listener.onDefinition?.(low, definition);
    } else if (kind === Kind.Block) this.listener.onBlock?.(low, high & 0xffff, joined(event[2], event[3]));
    else if (kind === Kind.Interval) this.listener.onInterval?.();
    else if (kind === Kind.Undecoded) this.undecoded = this.undecodable.get(low);
    else {
      const position = joined(low, high & 0xffff);
      if (kind === Kind.Position) this.listener.onPosition?.(position);
      this.onMilestone(MILESTONES[kind], position);
    }
  }
}

function joined(low: number, high: number): number {
  return (low >>> 0) + high * 2 ** 32;
}
