import type { Config } from '../../config/config.ts';
import type { Alarm, Clock } from '../clock.ts';
import type { ModuleLoader } from '../module-loader.ts';
import { TimedFifo } from '../structures/timed-fifo.ts';
import type * as caches from './cache.ts';
import { Mshrs } from './mshrs.ts';
import { nextLinePrefetcher } from './next-line-prefetcher.ts';
import type { PageTable } from './page-table.ts';
import type { Cache, LowerLevel, Prefetcher, ReadOnlyLevel } from './ports.ts';
import type * as contents from './private-lines.ts';
import { Type, Wanted } from './requests.ts';
import { requestsPerCore, type SharedMemory } from './shared-memory.ts';
import { stridePrefetcher } from './stride-prefetcher.ts';

/** A cache that the core uses directly. It leaves its answers in `done`. */
export interface FirstLevel {
  readonly cache: Cache;
  readonly done: TimedFifo;
}

export interface PrivateCaches {
  readonly itlb: FirstLevel;
  readonly dtlb: FirstLevel;
  readonly l1i: FirstLevel;
  readonly l1d: FirstLevel;
  readonly stlb: Cache;
  readonly l2: Cache;
}

export interface PrivateCachesParts {
  readonly config: Config;
  readonly clock: Clock;
  readonly load: ModuleLoader;
  readonly shared: SharedMemory;
  readonly pages: PageTable;
  readonly coreAlarm: Alarm;
  /** The core skips its turns before this cycle. */
  readonly thaw: Alarm;
}

const ROLES = { itlb: 'tlb', dtlb: 'tlb', stlb: 'tlb', l1i: 'l1i', l1d: 'l1d', l2: 'l2' } as const;
type Name = keyof typeof ROLES;
type Links = Pick<caches.CacheParts, 'below' | 'above' | 'answer' | 'prefetcher'>;

/** Builds one core's TLBs and caches, and wires them to each other and to the LLC. */
export async function createPrivateCaches(parts: PrivateCachesParts): Promise<PrivateCaches> {
  const { config, clock, shared, pages, coreAlarm, thaw } = parts;
  const { requests, frames } = shared;
  const mshrsOf = Object.fromEntries(
    Object.keys(ROLES).map((name) => [name, new Mshrs(clock, requests, config[name as Name], coreAlarm)]),
  ) as Record<Name, Mshrs>;
  shared.l2Mshrs.push(mshrsOf.l2);

  async function build(name: Name, links: Links): Promise<Cache> {
    const [{ createCache }, { createPrivateLines }] = await Promise.all([
      parts.load<typeof caches>('memory/cache'),
      parts.load<typeof contents>('memory/private-lines'),
    ]);
    const role = ROLES[name];
    const lines = createPrivateLines({
      config: config[name],
      requests,
      below: config[name].writeQueue > 0 ? (links.below as LowerLevel) : undefined,
      lowBitsOf: role === 'tlb' ? (page) => pages.lowBitsOf(page) : (key) => frames.lineNumberOf(key) | 0,
    });
    return createCache({ ...links, role, config: config[name], clock, requests, mshrs: mshrsOf[name], lines });
  }

  async function firstLevel(name: Name, below: ReadOnlyLevel, prefetcher?: Prefetcher): Promise<FirstLevel> {
    const done = new TimedFifo(clock, requestsPerCore(config));
    const answer = (request: number): void => {
      if (requests.type[request] === Type.Prefetch) requests.release(request);
      else done.push(request, clock.now);
    };
    return { done, cache: await build(name, { below, above: [], answer, prefetcher }) };
  }

  function secondLevel(
    name: Name,
    fetch: Mshrs,
    data: Mshrs,
    links: Pick<Links, 'below' | 'prefetcher'>,
  ): Promise<Cache> {
    const answer = (request: number): void => {
      if (requests.wanted[request] & Wanted.ByFetch) fetch.markReturned(request);
      if (requests.wanted[request] & Wanted.ByData) data.markReturned(request);
      requests.release(request);
    };
    return build(name, { ...links, above: [data], answer });
  }

  const pageWalker: ReadOnlyLevel = {
    acceptRead(request) {
      pages.walk(requests.key[request]);
      thaw.at = clock.after(config.core.pageWalkLatency);
      mshrsOf.stlb.markReturned(request);
      requests.release(request);
      return true;
    },
  };
  const strideParts = { table: shared.strides, requests, frames, mshrs: mshrsOf.l2, mshrCount: config.l2.mshrs };
  const stride = config.prefetchers.l2 === 'ip-stride' ? stridePrefetcher(strideParts) : undefined;
  const nextLine = config.prefetchers.l1d === 'next-line' ? nextLinePrefetcher(requests) : undefined;

  const [stlb, l2] = await Promise.all([
    secondLevel('stlb', mshrsOf.itlb, mshrsOf.dtlb, { below: pageWalker }),
    secondLevel('l2', mshrsOf.l1i, mshrsOf.l1d, { below: shared.llc, prefetcher: stride }),
  ]);
  const [itlb, dtlb, l1i, l1d] = await Promise.all([
    firstLevel('itlb', stlb),
    firstLevel('dtlb', stlb),
    firstLevel('l1i', l2),
    firstLevel('l1d', l2, nextLine),
  ]);
  return { itlb, dtlb, stlb, l1i, l1d, l2 };
}
