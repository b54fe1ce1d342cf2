import type { Prefetcher } from './ports.ts';
import { Page, type Requests, Wanted } from './requests.ts';

/** The L1D's prefetcher. Every read there is a load. */
export function nextLinePrefetcher(requests: Requests): Prefetcher {
  return (load, issue) => issue(load, (requests.key[load] & Page.LineMask) + 1, Wanted.ByData);
}
