import { RunError } from '../errors.ts';
import { type AccessType, MutableAccess, type SetLines, WRITEBACK } from './access.ts';
import type { BuiltPolicy } from './build.ts';
import type { Policy } from './contract.ts';

/** What reaches the cache. The caller fills it in before `lookup` or `install`. */
export class LlcRequest {
  core = 0;
  type: AccessType = 0;
  address = 0;
  pcLow = 0;
  pcHigh = 0;
  history = 0;
}

export interface ManagedCacheHooks {
  /** Sees each request at the moment of its `update` call, with the request's own address. */
  onAccess?(request: LlcRequest, hit: boolean): void;
  /** Takes a dirty line that leaves the cache. */
  onWriteback?(line: number): void;
}

const INVALID = -1;

/** The lines of a cache whose replacement is a policy's to decide. The timed LLC and untimed replay share it. */
export class ManagedCache {
  readonly request = new LlcRequest();
  private readonly access = new MutableAccess();
  private readonly policy: Policy;
  private readonly ways: number;
  private readonly setMask: number;
  private readonly linesPerByte: number;
  private readonly tags: Float64Array;
  private readonly addresses: Float64Array;
  private readonly cores: Uint8Array;
  private readonly dirty: Uint8Array;
  private readonly setLines: SetLines;
  private setStart = 0;

  constructor(
    built: BuiltPolicy,
    private readonly hooks: ManagedCacheHooks = {},
  ) {
    const lines = built.sets * built.ways;
    this.policy = built.policy;
    this.ways = built.ways;
    this.setMask = built.sets - 1;
    this.linesPerByte = 1 / built.lineBytes;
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
    Object.seal(this.access);
  }

  /** Looks the request up, and on a hit tells the policy. */
  lookup(): boolean {
    const line = Math.floor(this.request.address * this.linesPerByte);
    this.setStart = (line & this.setMask) * this.ways;
    const way = this.wayOf(line);
    if (way < 0) return false;
    const place = this.setStart + way;
    if (this.request.type === WRITEBACK) this.dirty[place] = 1;
    this.hooks.onAccess?.(this.request, true);
    this.policy.update(this.describe(line, this.addresses[place], 0), way, true);
    return true;
  }

  /** Installs or bypasses the request. Returns false, having changed no line, if a dirty victim cannot be written. */
  install(canWriteBack: boolean): boolean {
    const { request, ways } = this;
    const line = Math.floor(request.address * this.linesPerByte);
    this.setStart = (line & this.setMask) * ways;
    const way = this.policy.victim(this.describe(line, request.address, 0), this.setLines);
    if (way === ways && request.type !== WRITEBACK) {
      this.hooks.onAccess?.(request, false);
      this.policy.update(this.describe(line, request.address, 0), ways, false);
      return true;
    }
    if (!this.isWay(way)) throw new RunError(illegalVictim(way, ways));
    const place = this.setStart + way;
    if (this.dirty[place] === 1) {
      if (!canWriteBack) return false;
      this.hooks.onWriteback?.(this.tags[place]);
    }
    this.hooks.onAccess?.(request, false);
    this.policy.update(this.describe(line, request.address, this.addresses[place]), way, false);
    this.tags[place] = line;
    this.addresses[place] = request.address;
    this.cores[place] = request.core;
    this.dirty[place] = request.type === WRITEBACK ? 1 : 0;
    return true;
  }

  /** Writes every field anew for each callback, so nothing that a policy scribbles on the object survives. */
  private describe(line: number, address: number, victimAddress: number): MutableAccess {
    const { access, request } = this;
    access.core = request.core;
    access.set = line & this.setMask;
    access.type = request.type;
    access.address = address;
    access.line = line;
    access.pcLow = request.pcLow;
    access.pcHigh = request.pcHigh;
    access.victimAddress = victimAddress;
    access.history = request.history;
    return access;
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
