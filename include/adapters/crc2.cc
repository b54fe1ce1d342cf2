// The interface of the CRC-2 kit: five free functions.
#include <stdlib.h>

#include "../inc/champsim_crc2.h"
#include "lines.h"

namespace cachecup {

static Lines<BLOCK> lines;

static uint32_t victim(const Call &call) {
    const BLOCK *set = lines.setOf(call);
    const uint32_t way =
        GetVictimInSet(whole(call.core), whole(call.set), set, pcOf(call), whole(call.address), whole(call.type));
    // The update that replaces this line comes with the next call, by when it can be in the host's cache.
    __builtin_prefetch(&set[way].valid, 1);
    __builtin_prefetch(&set[way].cpu, 1);
    return way;
}

static void update(const Call &call) {
    UpdateReplacementState(whole(call.core), whole(call.set), whole(call.way), whole(call.address), pcOf(call),
                           whole(call.victimAddress), whole(call.type), whole(call.hit));
    if (lines.isBypass(call)) return;
    lines.change(call, [&](BLOCK &line) {
        if (call.hit) {
            if (call.type == WRITEBACK) line.dirty = true;
            return;
        }
        line.valid = true;
        line.dirty = call.type == WRITEBACK;
        line.full_addr = whole(call.address);
        line.address = line.tag = line.full_addr >> whole(setup.lineShift);
        line.cpu = whole(call.core);
    });
}

const char *adapter::nameOf(const Call &call) {
    static const char *const NAMES[] = {"InitReplacementState", "GetVictimInSet", "UpdateReplacementState",
                                        "PrintStats_Heartbeat", "PrintStats"};
    return NAMES[whole(call.callback)];
}

uint32_t adapter::open() {
    lines.show(lines.allocate());
    return 0;
}

uint32_t adapter::deliver(const Call &call) {
    switch (whole(call.callback)) {
        case INIT: InitReplacementState(); break;
        case VICTIM: return victim(call);
        case UPDATE: update(call); break;
        case HEARTBEAT: PrintStats_Heartbeat(); break;
        case FINISH: PrintStats(); break;
    }
    return 0;
}

void adapter::pause() {}

bool adapter::hasWrittenToLines() { return lines.differ(); }

}  // namespace cachecup

using cachecup::currentCall;
using cachecup::setup;

uint64_t get_cycle_count() { return currentCall ? cachecup::whole(currentCall->cycle) : 0; }

uint64_t get_instr_count(uint32_t cpu) {
    cachecup::hasReadInstructions |= cachecup::isDeciding();
    return currentCall && cpu < setup.cores ? cachecup::instructionsOf(*currentCall, cpu) : 0;
}

uint64_t get_config_number() {
    // The constructors of the entry's globals run before there is a setup.
    const char *early = setup.cores ? nullptr : getenv("CACHECUP_KIT_NUMBER");
    return early ? atoi(early) : cachecup::whole(setup.configNumber);
}
