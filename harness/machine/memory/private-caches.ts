import type { Config } from '../../config/config.ts';
import { type Agenda, Step } from '../agenda.ts';
import type { Alarm, Clock } from '../clock.ts';
import type { ModuleLoader } from '../module-loader.ts';
import { Fifo } from '../structures/fifo.ts';
import type * as caches from './cache.ts';
import { Mshrs } from './mshrs.ts';
import { nextLinePrefetcher } from './next-line-prefetcher.ts';
import type { PageTable } from './page-table.ts';
import type { Cache, LowerLevel, ReadOnlyLevel } from './ports.ts';
import type * as contents from './private-lines.ts';
import { Page, Type, Wanted } from './requests.ts';
import { requestsPerCore, type SharedMemory } from './shared-memory.ts';
import { stridePrefetcher } from './stride-prefetcher.ts';

/** A cache that the core uses directly. It leaves its answers in `done`. */
export interface FirstLevel {
  readonly cache: Cache;
  readonly done: Fifo;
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
  readonly agenda: Agenda;
  readonly load: ModuleLoader;
  readonly shared: SharedMemory;
  readonly pages: PageTable;
  readonly coreAlarm: Alarm;
  /** The core skips its turns before this cycle. */
  readonly thaw: Alarm;
  signFetch(request: number): void;
  signLoad(request: number): void;
}

type Name = keyof PrivateCaches;
type Links = Pick<caches.CacheParts, 'below' | 'above' | 'answer' | 'prefetcher' | 'sign'>;

/** Builds one core's TLBs and caches, and wires them to each other and to the LLC. */
export async function createPrivateCaches(parts: PrivateCachesParts): Promise<PrivateCaches> {
  const { config, clock, agenda, shared, pages, coreAlarm, thaw } = parts;
  const { requests, frames } = shared;
  const mshrsOf: Record<Name, Mshrs> = {
    itlb: new Mshrs(clock, config.itlb, (cycle) => agenda.at(cycle, Step.TickItlb)),
    dtlb: new Mshrs(clock, config.dtlb, (cycle) => agenda.at(cycle, Step.TickDtlb)),
    stlb: new Mshrs(clock, config.stlb, (cycle) => agenda.at(cycle, Step.TickStlb)),
    l1i: new Mshrs(clock, config.l1i, (cycle) => agenda.at(cycle, Step.TickL1i)),
    l1d: new Mshrs(clock, config.l1d, (cycle) => agenda.at(cycle, Step.TickL1d)),
    l2: new Mshrs(clock, config.l2, (cycle) => {
      agenda.at(cycle, Step.TickL2);
      // The LLC answers outside the core's turn.
      coreAlarm.ringBy(cycle);
    }),
  };
  shared.l2Mshrs.push(mshrsOf.l2);

  function lowBitsIn(name: Name): (key: number) => number {
    if (name.endsWith('tlb')) return (page) => pages.lowBitsOf(page);
    return config[name].sets <= Page.Lines ? (key) => key : (key) => frames.lineNumberOf(key) | 0;
  }

  async function build(name: Name, links: Links): Promise<Cache> {
    const [{ createCache }, { createPrivateLines }] = await Promise.all([
      parts.load<typeof caches>('memory/cache'),
      parts.load<typeof contents>('memory/private-lines'),
    ]);
    const below = config[name].writeQueue > 0 ? (links.below as LowerLevel) : undefined;
    const lines = createPrivateLines({ config: config[name], requests, below, lowBitsOf: lowBitsIn(name) });
    return createCache({ ...links, role: name, config: config[name], clock, requests, mshrs: mshrsOf[name], lines });
  }

  async function firstLevel(name: Name, collect: Step, links: Omit<Links, 'above' | 'answer'>): Promise<FirstLevel> {
    const done = new Fifo(requestsPerCore(config));
    const prefetches = links.prefetcher !== undefined;
    const answer = (request: number): void => {
      if (prefetches && requests.type[request] === Type.Prefetch) requests.release(request);
      else {
        done.push(request);
        agenda.soon(collect);
      }
    };
    return { done, cache: await build(name, { ...links, above: [], answer }) };
  }

  function secondLevel(name: Name, fetch: Mshrs, data: Mshrs, links: Omit<Links, 'above' | 'answer'>): Promise<Cache> {
    const answer = (request: number): void => {
      if (requests.wanted[request] & Wanted.ByFetch) fetch.markReturned(requests.key[request]);
      if (requests.wanted[request] & Wanted.ByData) data.markReturned(requests.key[request]);
      requests.release(request);
    };
    return build(name, { ...links, above: [data], answer });
  }

  const pageWalker: ReadOnlyLevel = {
    acceptRead(request, page) {
      pages.walk(page);
      thaw.at = clock.after(config.core.pageWalkLatency);
      mshrsOf.stlb.markReturned(page);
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
    firstLevel('itlb', Step.CollectItlb, { below: stlb }),
    firstLevel('dtlb', Step.CollectDtlb, { below: stlb }),
    firstLevel('l1i', Step.CollectL1i, { below: l2, sign: parts.signFetch }),
    firstLevel('l1d', Step.CollectL1d, { below: l2, sign: parts.signLoad, prefetcher: nextLine }),
  ]);
  return { itlb, dtlb, stlb, l1i, l1d, l2 };
}
