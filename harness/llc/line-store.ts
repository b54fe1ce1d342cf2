import { RunError } from '../base/errors.ts';
import { MutableAccess, type SetLines, WRITEBACK } from '../policy/access.ts';
import { describeRequest, type LlcRequest } from './llc-request.ts';

const enum State {
  Valid = 1,
  Dirty = 2,
  ReusedShift = 3,
  Reused = 1 << ReusedShift,
  CoreShift = 8,
}

/**
 * The lines of a set-associative store. Its methods work on the set and the line that `select` last named.
 * A *place* is a line's position in the whole store.
 */
export class LineStore {
  /** What a policy may read of the set. */
  readonly setLines: SetLines;
  set = 0;
  setStart = 0;
  private line = 0;
  /** The low 32 bits of each line's number, so that a search reads little memory. */
  private readonly keys: Int32Array;
  private readonly addresses: Float64Array;
  private readonly states: Uint16Array;
  /** A line never becomes invalid again, so a full set need not be searched for one. */
  private readonly validLines: Int32Array;
  private readonly setMask: number;
  private readonly linesPerByte: number;
  private readonly access = Object.seal(new MutableAccess());

  constructor(
    sets: number,
    readonly ways: number,
    lineBytes: number,
    private readonly restampsOnHit = false,
  ) {
    const lines = sets * ways;
    this.setMask = sets - 1;
    this.linesPerByte = 1 / lineBytes;
    this.keys = new Int32Array(lines);
    this.addresses = new Float64Array(lines);
    this.states = new Uint16Array(lines);
    this.validLines = new Int32Array(sets);
    this.setLines = {
      valid: (way) => this.isValid(this.placeOf(way)),
      dirty: (way) => this.isDirty(this.placeOf(way)),
      address: (way) => this.addressAt(this.placeOf(way)),
      core: (way) => this.coreAt(this.placeOf(way)),
      firstInvalid: () => this.firstInvalid(),
    };
  }

  select(address: number): void {
    this.line = Math.floor(address * this.linesPerByte);
    this.set = this.line & this.setMask;
    this.setStart = this.set * this.ways;
  }

  /** The lowest way that holds the selected line, or -1. */
  find(): number {
    const { keys, setStart, ways } = this;
    const key = this.line | 0;
    let way = 0;
    for (; ; way++) {
      while (way < ways && keys[setStart + way] !== key) way++;
      if (way === ways) return -1;
      if (this.holdsLine(setStart + way)) return way;
    }
  }

  /** The request, as `victim` sees it. */
  describe(request: LlcRequest): MutableAccess {
    return describeRequest(this.access, request, this.line, this.set);
  }

  /** The request, as `update` sees it when it replaces a line. */
  describeFill(request: LlcRequest, place: number): MutableAccess {
    const access = this.describe(request);
    access.victimAddress = this.addresses[place];
    return access;
  }

  /** Marks the line dirty if the request writes it, or else reused, and describes the hit. */
  hit(request: LlcRequest, way: number): MutableAccess {
    const place = this.setStart + way;
    this.states[place] |= request.type === WRITEBACK ? State.Dirty : State.Reused;
    if (this.restampsOnHit) this.addresses[place] = request.address;
    const access = this.describe(request);
    access.address = this.addresses[place];
    return access;
  }

  fill(place: number, request: LlcRequest, isDirty: boolean): void {
    if (!this.isValid(place)) this.validLines[this.set]++;
    this.keys[place] = this.line;
    this.addresses[place] = request.address;
    this.states[place] = (request.core << State.CoreShift) | (isDirty ? State.Dirty : 0) | State.Valid;
  }

  /** Fills a place with a line that moves in from another store, as dirty and as reused as it was there. */
  adopt(place: number, request: LlcRequest, source: LineStore, from: number): void {
    this.fill(place, request, source.isDirty(from));
    this.states[place] |= source.states[from] & State.Reused;
  }

  /** The share of the places that hold a line. */
  occupancy(): number {
    return this.validLines.reduce((total, lines) => total + lines, 0) / this.states.length;
  }

  /** The place of the way that a policy chose. */
  placeOfVictim(way: number): number {
    if (!this.isWay(way)) throw new RunError(illegalVictim(way, this.ways));
    return this.setStart + way;
  }

  isValid(place: number): boolean {
    return (this.states[place] & State.Valid) !== 0;
  }

  isDirty(place: number): boolean {
    return (this.states[place] & State.Dirty) !== 0;
  }

  /** 1 if the line has been read since it came, or else 0: a number, so that counting needs no branch. */
  reuseAt(place: number): number {
    return (this.states[place] & State.Reused) >> State.ReusedShift;
  }

  coreAt(place: number): number {
    return this.states[place] >> State.CoreShift;
  }

  addressAt(place: number): number {
    return this.addresses[place];
  }

  lineAt(place: number): number {
    return Math.floor(this.addresses[place] * this.linesPerByte);
  }

  private holdsLine(place: number): boolean {
    return this.isValid(place) && Math.floor(this.addresses[place] * this.linesPerByte) === this.line;
  }

  private firstInvalid(): number {
    if (this.validLines[this.set] === this.ways) return -1;
    let way = 0;
    while (this.isValid(this.setStart + way)) way++;
    return way;
  }

  private isWay(way: number): boolean {
    return typeof way === 'number' && way >>> 0 === way && way < this.ways;
  }

  private placeOf(way: number): number {
    if (!this.isWay(way)) throw new RunError(`the set has ways 0 to ${this.ways - 1}, so it has no line ${way}.`);
    return this.setStart + way;
  }
}

function illegalVictim(way: unknown, ways: number): string {
  return way === ways
    ? 'it bypassed a writeback, which would lose a dirty line. Return a way when the type is WRITEBACK.'
    : `it chose way ${String(way)}, which is out of range. Return 0 to ${ways - 1}, or ${ways} to bypass.`;
}
