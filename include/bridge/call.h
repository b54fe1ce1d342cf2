// What the bridge's files share.
#pragma once

namespace cachecup {

enum Callback { INIT, VICTIM, UPDATE, HEARTBEAT, FINISH };

// One call to the entry, as harness/loaders/cpp/bridge.ts writes it. Each core's instruction count follows it.
struct Call {
    double callback, core, set, way, address, pcLow, pcHigh, victimAddress, type, hit, cycle;
};

// The call that the entry is in, if any.
extern const Call *volatile currentCall;

}  // namespace cachecup
