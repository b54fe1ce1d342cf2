import { RunError } from '../errors.ts';
import { MutableAccess, type SetLines, WRITEBACK } from './access.ts';
import { describeRequest, type LlcRequest } from './llc-request.ts';

export const INVALID = -1;

/** The lines of a set-associative store. Its methods work on the set and the line that `select` last named. */
export class LineStore {
  readonly tags: Float64Array;
  readonly addresses: Float64Array;
  readonly cores: Uint8Array;
  readonly dirty: Uint8Array;
  /** What a policy may read of the set. */
  readonly setLines: SetLines;
  set = 0;
  setStart = 0;
  private line = 0;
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
    this.tags = new Float64Array(lines).fill(INVALID);
    this.addresses = new Float64Array(lines);
    this.cores = new Uint8Array(lines);
    this.dirty = new Uint8Array(lines);
    this.setLines = {
      valid: (way) => this.tags[this.placeOf(way)] !== INVALID,
      dirty: (way) => this.dirty[this.placeOf(way)] === 1,
      address: (way) => this.addresses[this.placeOf(way)],
      core: (way) => this.cores[this.placeOf(way)],
      firstInvalid: () => this.wayOf(INVALID),
    };
  }

  select(address: number): void {
    this.line = Math.floor(address * this.linesPerByte);
    this.set = this.line & this.setMask;
    this.setStart = this.set * this.ways;
  }

  /** Selects the address, and gives the lowest way that holds its line, or -1. */
  find(address: number): number {
    this.select(address);
    return this.wayOf(this.line);
  }

  describe(request: LlcRequest, address: number, victimAddress: number): MutableAccess {
    return describeRequest(this.access, request, this.line, this.set, address, victimAddress);
  }

  /** Marks the line dirty if the request writes it, and describes the hit. */
  hit(request: LlcRequest, way: number): MutableAccess {
    const place = this.setStart + way;
    if (request.type === WRITEBACK) this.dirty[place] = 1;
    if (this.restampsOnHit) this.addresses[place] = request.address;
    return this.describe(request, this.addresses[place], 0);
  }

  fill(place: number, request: LlcRequest): void {
    this.tags[place] = this.line;
    this.addresses[place] = request.address;
    this.cores[place] = request.core;
    this.dirty[place] = request.type === WRITEBACK ? 1 : 0;
  }

  /** Where the way that a policy chose lies in the arrays. */
  placeOfVictim(way: number): number {
    if (!this.isWay(way)) throw new RunError(illegalVictim(way, this.ways));
    return this.setStart + way;
  }

  private wayOf(tag: number): number {
    const { tags, setStart, ways } = this;
    for (let way = 0; way < ways; way++) if (tags[setStart + way] === tag) return way;
    return -1;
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
