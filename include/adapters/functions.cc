// ChampSim's interface of 2021 to 2024: four members of CACHE. CACHECUP_DIALECT is 2022 or 2023.
#include "../champsim/functions-cache.h"
#include "lines.h"
#include "request.h"

__attribute__((weak)) void CACHE::initialize_replacement() {}
__attribute__((weak)) void CACHE::replacement_final_stats() {}

namespace cachecup {

static CACHE *cache;
static LinesWithLru<BLOCK> lines;

static uint32_t victim(const Call &call) {
    const uint32_t invalid = lines.firstInvalid(call);
    if (invalid < cache->NUM_WAY) return invalid;
    return cache->find_victim(whole(call.core), idOf(call), whole(call.set), lines.setOf(call), demandPcOf(call),
                              whole(call.address), whole(call.type));
}

static void tell(const Call &call, uint64_t address, uint64_t victimAddress) {
    cache->update_replacement_state(whole(call.core), whole(call.set), whole(call.way), address, demandPcOf(call),
                                    victimAddress, whole(call.type), whole(call.hit));
}

static void hit(const Call &call) {
    tell(call, lines.lineOf(call).address, 0);
    lines.change(call, [&](BLOCK &line) { markHit(call, line); });
}

static void fill(const Call &call) {
    if (lines.isBypass(call)) return tell(call, whole(call.address), 0);
    const uint64_t victimAddress = CACHECUP_DIALECT == 2022 ? 0 : withoutOffset(lines.lineOf(call).address);
    lines.change(call, [&](BLOCK &line) {
        line.valid = true;
        line.dirty = call.type == WRITE_TYPE;
        line.prefetch = has(call, IS_OWN_PREFETCH);
        line.address = whole(call.address);
        line.v_address = virtualAddressOf(call);
        line.tag = line.address >> whole(setup.lineShift);
        line.ip = demandPcOf(call);
        line.cpu = whole(call.core);
        line.instr_id = idOf(call);
    });
    tell(call, whole(call.address), victimAddress);
}

const char *adapter::nameOf(const Call &call) {
    static const char *const NAMES[] = {"initialize_replacement", "find_victim", "update_replacement_state",
                                        "the harness", "replacement_final_stats", "the harness"};
    return NAMES[whole(call.callback)];
}

uint32_t adapter::open() {
    cache = makeCache<CACHE>();
    lines.show(cache->block.data());
    return TAKES_DETAILS;
}

uint32_t adapter::deliver(const Call &call) {
    lines.resume();
    cache->cpu = whole(call.core);
    cache->current_cycle = whole(call.cycle);
    cache->warmup = isWarmup(call);
    switch (whole(call.callback)) {
        case INIT: cache->initialize_replacement(); break;
        case VICTIM: return victim(call);
        case UPDATE: call.hit ? hit(call) : fill(call); break;
        case FINISH: cache->replacement_final_stats(); break;
    }
    return 0;
}

void adapter::pause() { lines.pause(); }

bool adapter::hasWrittenToLines() { return lines.differ(); }

}  // namespace cachecup
