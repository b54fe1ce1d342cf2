import { ACCESS_TYPE_NAMES, type AccessType } from '../../policy/access.ts';
import type { BuiltPolicy } from '../../policy/build.ts';
import { ManagedCache, type ManagedCacheHooks } from '../../policy/managed-cache.ts';
import type { LlcCounts } from '../result.ts';
import type { Dram } from './dram.ts';
import type { Frames } from './frames.ts';
import type { IssuePrefetch, Lines, Prefetcher } from './ports.ts';
import { Line, Page, type Requests, Wanted } from './requests.ts';

const enum Counts {
  PerCore = 4,
}

export interface LlcLinesParts {
  readonly cores: number;
  readonly requests: Requests;
  readonly frames: Frames;
  readonly dram: Dram;
  readonly policy: BuiltPolicy;
  readonly onAccess?: ManagedCacheHooks['onAccess'];
}

/** The LLC's contents: it puts requests to the policy's cache, in physical addresses, and counts how they fare. */
export class LlcLines implements Lines {
  /** The stream prefetcher, for a policy that needs its hints. */
  readonly prefetcher: Prefetcher | undefined;
  private readonly cache: ManagedCache;
  private readonly requests: Requests;
  private readonly frames: Frames;
  private readonly dram: Dram;
  private readonly hits: Float64Array;
  private readonly misses: Float64Array;

  constructor({ cores, requests, frames, dram, policy, onAccess }: LlcLinesParts) {
    this.cache = new ManagedCache(policy, { onAccess, onWriteback: (line) => dram.acceptWrite(line) });
    if (this.cache.hasPrefetcher) this.prefetcher = (request, issue) => this.followStream(request, issue);
    this.requests = requests;
    this.frames = frames;
    this.dram = dram;
    this.hits = new Float64Array(cores * Counts.PerCore);
    this.misses = new Float64Array(cores * Counts.PerCore);
  }

  write(request: number): boolean {
    return this.read(request);
  }

  read(request: number): boolean {
    this.present(request);
    if (!this.cache.lookup()) return false;
    this.hits[this.counterOf(request)]++;
    return true;
  }

  install(request: number): boolean {
    this.present(request);
    if (!this.cache.install(this.dram.hasWriteRoom())) return false;
    this.misses[this.counterOf(request)]++;
    return true;
  }

  zeroCounts(): void {
    this.hits.fill(0);
    this.misses.fill(0);
  }

  countsOf(core: number): LlcCounts {
    const counts = ACCESS_TYPE_NAMES.map((name, type) => {
      const counter = core * Counts.PerCore + type;
      return [name, { hits: this.hits[counter], misses: this.misses[counter] }];
    });
    return Object.fromEntries(counts);
  }

  private followStream(request: number, issue: IssuePrefetch): void {
    this.present(request);
    for (const address of this.cache.observeDemand()) {
      issue(request, (address / Line.Bytes) & Page.LineMask, Wanted.ByLlcOnly);
    }
  }

  private counterOf(request: number): number {
    return this.requests.core[request] * Counts.PerCore + this.requests.type[request];
  }

  private present(request: number): void {
    const { requests } = this;
    const shown = this.cache.request;
    shown.address = this.frames.lineNumberOf(requests.key[request]) * Line.Bytes + requests.offset[request];
    shown.core = requests.core[request];
    shown.type = requests.type[request] as AccessType;
    shown.pcLow = requests.pcLow[request] >>> 0;
    shown.pcHigh = requests.pcHigh[request] >>> 0;
    shown.history = requests.history[request];
  }
}
