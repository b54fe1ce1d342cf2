import { markProgress } from '../base/child/progress.ts';
import { WRITEBACK } from '../policy/access.ts';
import type { Policy } from '../policy/contract.ts';
import type { BuiltPolicy } from './build.ts';
import { SideLines } from './capabilities/side-lines.ts';
import { StreamPrefetcher } from './capabilities/stream-prefetcher.ts';
import { LineStore } from './line-store.ts';
import { LlcRequest } from './llc-request.ts';
import { Turnover } from './turnover.ts';

export { LlcRequest };

/** Few enough that a slow policy is not taken for an endless one. */
const CALLS_PER_MARK = 128;

export interface ManagedCacheHooks {
  /** Sees each request at the moment of its `update` call, with the request's own address. */
  onAccess?(request: LlcRequest, hit: boolean): void;
  /** Takes a dirty line that leaves the cache. */
  onWriteback?(line: number): void;
  /** A hit stores the request's byte address in the line, so the policy sees that one. The kit's LLC does not. */
  readonly restampsOnHit?: boolean;
}

/** The lines of a cache whose replacement is a policy's to decide. The timed LLC and untimed replay share it. */
export class ManagedCache {
  readonly request = new LlcRequest();
  readonly turnover = new Turnover();
  /** The way of the last hit or install. It is the number of ways for a bypass, and for the side buffer. */
  way = 0;
  private readonly policy: Policy;
  private readonly lines: LineStore;
  private readonly side: SideLines | undefined;
  private readonly prefetcher: StreamPrefetcher | undefined;
  private calls = 0;

  constructor(
    built: BuiltPolicy,
    private readonly hooks: ManagedCacheHooks = {},
  ) {
    this.policy = built.policy;
    this.lines = new LineStore(built.sets, built.ways, built.lineBytes, hooks.restampsOnHit);
    const { sideBuffer } = built.policy;
    this.side = sideBuffer && new SideLines(built, sideBuffer, this.lines, this.turnover, hooks);
    const hasPrefetcher = built.definition.needs?.includes('prefetch hints');
    this.prefetcher = hasPrefetcher ? new StreamPrefetcher(built, this.lines) : undefined;
  }

  get hasPrefetcher(): boolean {
    return this.prefetcher !== undefined;
  }

  /** The share of its places that hold a line, a side buffer's apart. */
  occupancy(): number {
    return this.lines.occupancy();
  }

  /** Looks the request up, and on a hit tells the policy. */
  lookup(): boolean {
    const { request, lines } = this;
    this.countCall();
    lines.select(request.address);
    const way = lines.find();
    this.way = way < 0 ? lines.ways : way;
    if (way < 0) return this.side?.lookup(request) ?? false;
    this.hooks.onAccess?.(request, true);
    this.policy.update(lines.hit(request, way), way, true);
    return true;
  }

  /** Installs or bypasses the request. Returns false, having changed no line, if a dirty victim cannot be written. */
  install(canWriteBack: boolean): boolean {
    const { request, lines } = this;
    this.countCall();
    this.way = lines.ways;
    const installedAside = this.side?.install(request, canWriteBack);
    if (installedAside !== undefined) return installedAside;
    lines.select(request.address);
    const way = this.policy.victim(lines.describe(request), lines.setLines);
    if (way === lines.ways && request.type !== WRITEBACK) {
      this.hooks.onAccess?.(request, false);
      this.policy.update(lines.describe(request), lines.ways, false);
      this.turnover.noteBypass(request.core);
      return true;
    }
    const place = lines.placeOfVictim(way);
    if (lines.isDirty(place)) {
      if (!canWriteBack) return false;
      this.hooks.onWriteback?.(lines.lineAt(place));
    }
    this.hooks.onAccess?.(request, false);
    this.policy.update(lines.describeFill(request, place), way, false);
    this.turnover.noteReplacement(lines, place);
    lines.fill(place, request, request.type === WRITEBACK);
    this.way = way;
    return true;
  }

  /**
   * Shows the stream prefetcher a load or RFO that hit or whose miss was handled. Returns the first byte of each line
   * to prefetch, all in the request's page; the list holds until the next call.
   */
  observeDemand(): readonly number[] {
    return this.prefetcher?.observe(this.request.address) ?? [];
  }

  private countCall(): void {
    this.calls = (this.calls + 1) % CALLS_PER_MARK;
    if (this.calls === 0) markProgress();
  }
}
