// ChampSim's interface of 2017 to 2021: members of CACHE whose names begin with `llc_`.
#include "../champsim/llc_repl-cache.h"
#include "lines.h"
#include "request.h"

// Weak, since a policy has one initializer or the other, and some bring their own LRU.
#define UNLESS_DEFINED __attribute__((weak))

UNLESS_DEFINED void CACHE::llc_initialize_replacement() {}
UNLESS_DEFINED void CACHE::llc_initialize_replacement(uint64_t) {}
UNLESS_DEFINED void CACHE::llc_replacement_final_stats() {}

UNLESS_DEFINED void CACHE::lru_update(uint32_t set, uint32_t way) {
    BLOCK *lines = block[set];
    const uint32_t depth = lines[way].lru;
    for (uint32_t other = 0; other < NUM_WAY; other++) lines[other].lru += lines[other].lru < depth;
    lines[way].lru = 0;
}

UNLESS_DEFINED uint32_t CACHE::lru_victim(uint32_t, uint64_t, uint32_t set, const BLOCK *, uint64_t, uint64_t, uint32_t) {
    for (uint32_t way = 0; way < NUM_WAY; way++)
        if (!block[set][way].valid) return way;
    uint32_t way = 0;
    while (way < NUM_WAY && block[set][way].lru != NUM_WAY - 1) way++;
    assert(way < NUM_WAY && "no line of the set is the least recently used");
    return way;
}

namespace cachecup {

static CACHE *cache;
static LinesWithLru<BLOCK> lines;

static void markOldHit(const Call &call, BLOCK &line) {
    if (call.type == WRITE_TYPE) {
        line.dirty = 1;
    } else if (call.type != PREFETCH_TYPE) {
        line.prefetch = 0;
        line.used = 1;
    }
}

static void install(const Call &call, BLOCK &line) {
    line.valid = 1;
    line.dirty = call.type == WRITE_TYPE;
    line.prefetch = call.type == PREFETCH_TYPE;
    line.used = 0;
    line.full_addr = whole(call.address);
    line.address = line.tag = line.full_addr >> whole(setup.lineShift);
    line.ip = pcOf(call);
    line.cpu = whole(call.core);
    line.instr_id = idOf(call);
}

static void update(const Call &call) {
    cache->llc_update_replacement_state(whole(call.core), whole(call.set), whole(call.way), whole(call.address),
                                        pcOf(call), whole(call.victimAddress), whole(call.type), whole(call.hit));
    if (lines.isBypass(call)) return;
    lines.change(call, [&](BLOCK &line) { call.hit ? markOldHit(call, line) : install(call, line); });
}

const char *adapter::nameOf(const Call &call) {
    static const char *const NAMES[] = {"llc_initialize_replacement", "llc_find_victim", "llc_update_replacement_state",
                                        "the harness", "llc_replacement_final_stats"};
    return NAMES[whole(call.callback)];
}

uint32_t adapter::open() {
    cache = makeCache<CACHE>();
    BLOCK *blocks = lines.allocate();
    cache->block = static_cast<BLOCK **>(allocateUnwatched(cache->NUM_SET * sizeof(BLOCK *)));
    for (uint32_t set = 0; set < cache->NUM_SET; set++) {
        cache->block[set] = blocks + size_t(set) * cache->NUM_WAY;
        for (uint32_t way = 0; way < cache->NUM_WAY; way++) cache->block[set][way].lru = way;
    }
    lines.show(blocks);
    return 0;
}

uint32_t adapter::deliver(const Call &call) {
    lines.resume();
    switch (whole(call.callback)) {
        case INIT:
            cache->llc_initialize_replacement();
            cache->llc_initialize_replacement(whole(setup.seed));
            break;
        case VICTIM:
            return cache->llc_find_victim(whole(call.core), idOf(call), whole(call.set), lines.setOf(call), pcOf(call),
                                          whole(call.address), whole(call.type));
        case UPDATE: update(call); break;
        case FINISH: cache->llc_replacement_final_stats(); break;
    }
    return 0;
}

void adapter::pause() { lines.pause(); }

bool adapter::hasWrittenToLines() { return lines.differ(); }

}  // namespace cachecup
