import type { BuiltPolicy } from '../../../llc/build.ts';
import { ManagedCache, type ManagedCacheHooks } from '../../../llc/managed-cache.ts';
import type { RequestType } from '../../../policy/access.ts';
import { Replacement } from '../protocol.ts';
import type { Engine } from './engine.ts';
import { LINE_BYTES, type LlcManager } from './llc-manager.ts';

type Show<Answer = number> = (
  address: number,
  core: number,
  type: RequestType,
  pcLow: number,
  pcHigh: number,
  history: number,
) => Answer;

/** Puts the engine's requests to a cachecup policy's cache. The engine is built after this, which it imports. */
export function policyManager(
  built: BuiltPolicy,
  onAccess: ManagedCacheHooks['onAccess'],
  engine: () => Engine,
): LlcManager {
  const cache = new ManagedCache(built, { onAccess, onWriteback: (line) => engine().writeLineBack(line * LINE_BYTES) });

  const present: Show<void> = (address, core, type, pcLow, pcHigh, history) => {
    const { request } = cache;
    request.address = address;
    request.core = core;
    request.type = type;
    request.pcLow = pcLow >>> 0;
    request.pcHigh = pcHigh >>> 0;
    request.history = history;
  };

  const lookUpLine: Show = (address, core, type, pcLow, pcHigh, history) => {
    present(address, core, type, pcLow, pcHigh, history);
    return cache.lookup() ? cache.way : -1;
  };

  const installLine: Show = (address, core, type, pcLow, pcHigh, history) => {
    present(address, core, type, pcLow, pcHigh, history);
    cache.install(true);
    return cache.way;
  };

  function showStream(address: number): void {
    cache.request.address = address;
    for (const wanted of cache.observeDemand()) engine().prefetchForStream(wanted);
  }

  return {
    spec: { llcReplacement: Replacement.Policy, followsStreams: cache.hasPrefetcher },
    hosted: { lookUpLine, installLine, showStream },
    cache,
  };
}
