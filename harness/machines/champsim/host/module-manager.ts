import { markProgress } from '../../../base/child/progress.ts';
import { RunError } from '../../../base/errors.ts';
import type { BuiltPolicy } from '../../../llc/build.ts';
import { LlcRequest, type ManagedCacheHooks } from '../../../llc/managed-cache.ts';
import type { RequestType } from '../../../policy/access.ts';
import type { ModuleRequest, ReplacementModule } from '../../../policy/replacement-module.ts';
import { ModuleCall, Replacement, Type } from '../protocol.ts';
import { LINE_BYTES, type LlcManager } from './llc-manager.ts';

/** Few enough that a slow module is not taken for an endless one. */
const CALLS_PER_MARK = 128;

class Request extends LlcRequest implements ModuleRequest {
  set = 0;
  virtualLow = 0;
  virtualHigh = 0;
  id = 0;
  isOwnPrefetch = false;
  isWarmup = true;
}

/** Tells a module what ChampSim would, and checks its answers. */
export function moduleManager(
  built: BuiltPolicy,
  module: ReplacementModule,
  onAccess: ManagedCacheHooks['onAccess'],
  isWarmup: () => boolean,
): LlcManager {
  const request = new Request();
  const { sets, ways } = built;
  let calls = 0;

  function callModule(
    call: ModuleCall,
    way: number,
    address: number,
    core: number,
    type: RequestType,
    pcLow: number,
    pcHigh: number,
    virtualLow: number,
    virtualHigh: number,
    id: number,
    isOwnPrefetch: 0 | 1,
  ): number {
    calls = (calls + 1) % CALLS_PER_MARK;
    if (calls === 0) markProgress();
    request.address = address;
    request.set = (address / LINE_BYTES) & (sets - 1);
    request.core = core;
    request.type = type;
    request.pcLow = pcLow >>> 0;
    request.pcHigh = pcHigh >>> 0;
    request.virtualLow = virtualLow >>> 0;
    request.virtualHigh = virtualHigh >>> 0;
    request.id = id;
    request.isOwnPrefetch = isOwnPrefetch === 1;
    request.isWarmup = isWarmup();
    if (call === ModuleCall.Victim) return checked(module.victim(request));
    if (call !== ModuleCall.Miss) onAccess?.(request, call === ModuleCall.Hit);
    if (call === ModuleCall.Hit) module.hit(request, way);
    else if (call === ModuleCall.Fill) module.fill(request, way);
    else module.miss(request);
    return 0;
  }

  function checked(way: number): number {
    const isWrite = (request.type as number) === Type.Write;
    if (way >>> 0 === way && way < (isWrite ? ways : ways + 1)) return way;
    const call = `find_victim of ${built.definition.name}`;
    throw new RunError(
      way === ways
        ? `${call} bypassed a WRITE in set ${request.set}, which would lose a dirty line. Return a way for that type.`
        : `${call} chose way ${way} in set ${request.set}, which is out of range. Return 0 to ${ways - 1}, or ${ways} to bypass.`,
    );
  }

  return { spec: { llcReplacement: Replacement.Module, reportsMisses: module.hearsMisses }, hosted: { callModule } };
}
