import { isDemand, PREFETCH } from '../policy/access.ts';
import type { BuiltPolicy } from '../policy/build.ts';
import { type LlcRequest, ManagedCache, type ManagedCacheHooks } from '../policy/managed-cache.ts';

/** A cache in which nothing takes time: a miss is filled at once, and so are the stream prefetcher's requests. */
export class UntimedCache {
  readonly request: LlcRequest;
  private readonly cache: ManagedCache;
  private readonly hasPrefetcher: boolean;
  private readonly prefetches: number[] = [];

  constructor(built: BuiltPolicy, hooks: Omit<ManagedCacheHooks, 'onPrefetch'> = {}) {
    this.cache = new ManagedCache(built, { ...hooks, onPrefetch: (address) => this.prefetches.push(address) });
    this.request = this.cache.request;
    this.hasPrefetcher = built.definition.needs?.includes('prefetch hints') ?? false;
  }

  /** Serves `request`, and tells whether it hit. */
  access(): boolean {
    const hit = this.serve();
    if (this.hasPrefetcher && isDemand(this.request.type)) this.prefetch();
    return hit;
  }

  private serve(): boolean {
    const hit = this.cache.lookup();
    if (!hit) this.cache.install(true);
    return hit;
  }

  private prefetch(): void {
    const { request } = this;
    const { type, address } = request;
    this.cache.observeDemand();
    request.type = PREFETCH;
    for (const prefetched of this.prefetches) {
      request.address = prefetched;
      this.serve();
    }
    this.prefetches.length = 0;
    request.type = type;
    request.address = address;
  }
}
