import { isDemand, PREFETCH } from '../policy/access.ts';
import type { BuiltPolicy } from './build.ts';
import { type LlcRequest, ManagedCache, type ManagedCacheHooks } from './managed-cache.ts';

/** A cache in which nothing takes time: a miss is filled at once, and so are the stream prefetcher's requests. */
export class UntimedCache {
  readonly request: LlcRequest;
  private readonly cache: ManagedCache;

  constructor(built: BuiltPolicy, hooks: ManagedCacheHooks = {}) {
    this.cache = new ManagedCache(built, hooks);
    this.request = this.cache.request;
  }

  /** Serves `request`, and tells whether it hit. */
  access(): boolean {
    const hit = this.serve();
    if (this.cache.hasPrefetcher && isDemand(this.request.type)) this.prefetch();
    return hit;
  }

  /** The share of its places that hold a line. */
  occupancy(): number {
    return this.cache.occupancy();
  }

  private serve(): boolean {
    const hit = this.cache.lookup();
    if (!hit) this.cache.install(true);
    return hit;
  }

  private prefetch(): void {
    const { request } = this;
    const { type, address } = request;
    for (const prefetched of this.cache.observeDemand()) {
      request.type = PREFETCH;
      request.address = prefetched;
      this.serve();
    }
    request.type = type;
    request.address = address;
  }
}
