// What the bridge's files and the adapters share.
#pragma once

#include <stddef.h>
#include <stdint.h>

namespace cachecup {

enum Callback { INIT, VICTIM, UPDATE, HEARTBEAT, FINISH, MISS, CLOSE };

enum Flag { IS_DETAILED = 1, IS_OWN_PREFETCH = 2, IS_WARMUP = 4 };

// One call to the policy, as calls.ts writes it. Each core's instruction count follows it.
struct Call {
    double callback, core, set, way, address, pcLow, pcHigh, victimAddress, type, hit, cycle, flags;
    double id, virtualLow, virtualHigh;  // only with IS_DETAILED, which ChampSim's machine sets
};

// The run, as calls.ts writes it.
struct Setup {
    double cores, sets, ways, lineShift, configNumber, seed, warmup, period, isChampSim, watchesLines;
};

extern Setup setup;

// The call that the policy is in, if any.
extern const Call *volatile currentCall;

// Whether that call is about an access, and not one that sets up or prints.
inline bool isDeciding() {
    const Call *call = currentCall;
    return call && (call->callback == VICTIM || call->callback == UPDATE || call->callback == MISS);
}

// Whether the policy has asked for an instruction count during such a call.
extern bool hasReadInstructions;

inline uint64_t whole(double value) { return static_cast<int64_t>(value); }

inline uint64_t pcOf(const Call &call) { return whole(call.pcHigh) << 32 | whole(call.pcLow); }

inline uint64_t instructionsOf(const Call &call, size_t core) {
    return whole(reinterpret_cast<const double *>(&call + 1)[core]);
}

// Zeros that are the harness's own, and so lie outside the heap that the budget measures.
void *allocateUnwatched(size_t bytes);

// While this is set, `new` gives such memory.
extern bool isNewUnwatched;

}  // namespace cachecup
