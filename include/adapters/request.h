// A call, as ChampSim's interfaces put it. Where the machine does not know a thing, this gives the nearest match.
#pragma once

#include "../bridge/call.h"

namespace cachecup {

const uint32_t PREFETCH_TYPE = 2, WRITE_TYPE = 3;

inline bool has(const Call &call, Flag flag) { return whole(call.flags) & flag; }

// Like the true id, the stand-in grows with the program.
inline uint64_t idOf(const Call &call) {
    return has(call, IS_DETAILED) ? whole(call.id) : instructionsOf(call, whole(call.core));
}

inline uint64_t virtualAddressOf(const Call &call) {
    return has(call, IS_DETAILED) ? whole(call.virtualHigh) << 32 | whole(call.virtualLow) : 0;
}

// From 2021 on, a prefetch does not carry the pc of the load that caused it.
inline uint64_t demandPcOf(const Call &call) { return call.type == PREFETCH_TYPE ? 0 : pcOf(call); }

inline uint64_t withoutOffset(uint64_t address) { return address >> whole(setup.lineShift) << whole(setup.lineShift); }

inline bool isWarmup(const Call &call) {
    if (has(call, IS_DETAILED)) return has(call, IS_WARMUP);
    if (call.callback == INIT) return true;
    for (size_t core = 0; core < setup.cores; core++) {
        if (instructionsOf(call, core) < setup.warmup) return true;
    }
    return false;
}

// What a hit does to a line, from 2021 on.
template <typename Block>
void markHit(const Call &call, Block &line) {
    if (call.type == WRITE_TYPE) line.dirty = true;
    if (!has(call, IS_OWN_PREFETCH)) line.prefetch = false;
}

// Never destroyed, since the policy's own destructors may still read it.
template <typename Cache>
Cache *makeCache() {
    isNewUnwatched = true;
    Cache *cache = new Cache(whole(setup.sets), whole(setup.ways));
    isNewUnwatched = false;
    return cache;
}

}  // namespace cachecup
