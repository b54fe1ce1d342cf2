import { accessTypeOf, type MutableAccess, type RequestType } from '../policy/access.ts';

/** What reaches the cache. The caller fills it in before `lookup` or `install`. */
export class LlcRequest {
  core = 0;
  type: RequestType = 0;
  address = 0;
  pcLow = 0;
  pcHigh = 0;
  history = 0;
}

/** Writes every field anew for each callback, so nothing that a policy scribbles on the object survives. */
export function describeRequest(access: MutableAccess, request: LlcRequest, line: number, set: number): MutableAccess {
  access.core = request.core;
  access.set = set;
  access.type = accessTypeOf(request.type);
  access.address = request.address;
  access.line = line;
  access.pcLow = request.pcLow;
  access.pcHigh = request.pcHigh;
  access.victimAddress = 0;
  access.history = request.history;
  return access;
}
