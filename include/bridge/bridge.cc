// The native side of the bridge. A call from JavaScript costs more than most callbacks do, so updates wait in shared
// memory until an answer is needed, and the lines that the entry reads are kept here, from those updates alone.
#include <stdlib.h>

#include <sstream>

#include "../inc/champsim_crc2.h"
#include "call.h"

namespace cachecup {

static_assert(sizeof(BLOCK) == 56, "bridge.ts allocates the lines");

const Call *volatile currentCall;

static const double *queue;
static BLOCK *lines;
static BLOCK *trueLines;  // if not null, a copy that the entry never sees, which shows whether it wrote to `lines`
static uint32_t cores, ways, lineShift, configNumber;

static uint64_t whole(double value) { return static_cast<int64_t>(value); }

static uint64_t pcOf(const Call &call) { return whole(call.pcHigh) << 32 | whole(call.pcLow); }

static void apply(const Call &update, BLOCK *cache) {
    BLOCK &line = cache[whole(update.set) * ways + whole(update.way)];
    if (update.hit) {
        if (update.type == WRITEBACK) line.dirty = true;
        return;
    }
    line.valid = true;
    line.dirty = update.type == WRITEBACK;
    line.full_addr = whole(update.address);
    line.address = line.tag = line.full_addr >> lineShift;
    line.cpu = whole(update.core);
}

static uint32_t victim(const Call &call) {
    const BLOCK *set = lines + whole(call.set) * ways;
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
    if (call.way == ways) return;
    apply(call, lines);
    if (trueLines) apply(call, trueLines);
}

// So that what the entry printed before a crash is not lost.
__attribute__((constructor)) static void printByLines() { setvbuf(stdout, nullptr, _IOLBF, 0); }

extern "C" void cachecup_attach(const double *calls, BLOCK *shown, BLOCK *hidden, uint32_t coreCount, uint32_t wayCount,
                                uint32_t shift, uint32_t config, uint32_t seed) {
    queue = calls;
    lines = shown;
    trueLines = hidden;
    cores = coreCount;
    ways = wayCount;
    lineShift = shift;
    configNumber = config;
    srand(seed);
}

// Makes the calls that wait in the queue's first `length` numbers. Returns the victim, if the last asked for one.
extern "C" uint32_t cachecup_call(uint32_t length) noexcept {
    uint32_t way = 0;
    for (const double *next = queue; next < queue + length; next += sizeof(Call) / sizeof(double) + cores) {
        const Call &call = *reinterpret_cast<const Call *>(next);
        currentCall = &call;
        switch (whole(call.callback)) {
            case INIT: InitReplacementState(); break;
            case VICTIM: way = victim(call); break;
            case UPDATE: update(call); break;
            case HEARTBEAT: PrintStats_Heartbeat(); break;
            case FINISH: PrintStats(); break;
        }
    }
    currentCall = nullptr;
    return way;
}

extern "C" void cachecup_flush() {
    cout.flush();
    fflush(stdout);
}

// The kit shares `cout` with the entry, so a precision that the entry sets shows in the kit's own lines.
extern "C" const char *cachecup_format(double value) {
    static string text;
    ostringstream stream;
    stream.copyfmt(cout);
    stream.width(0);
    stream << value;
    text = stream.str();
    return text.c_str();
}

}  // namespace cachecup

using cachecup::currentCall;

uint64_t get_cycle_count() { return currentCall ? cachecup::whole(currentCall->cycle) : 0; }

uint64_t get_instr_count(uint32_t cpu) {
    if (!currentCall || cpu >= cachecup::cores) return 0;
    return cachecup::whole(reinterpret_cast<const double *>(currentCall + 1)[cpu]);
}

uint64_t get_config_number() {
    // The constructors of the entry's globals run before cachecup_attach.
    const char *early = cachecup::queue ? nullptr : getenv("CACHECUP_KIT_NUMBER");
    return early ? atoi(early) : cachecup::configNumber;
}
