// ChampSim's interface since late 2024: a class. class-forms.h binds its callbacks, in the policy's own object file.
#include "class-forms.h"
#include "lines.h"
#include "request.h"

namespace cachecup {

using champsim::address;

static CACHE *cache;
static Lines<champsim::cache_block> lines;
static Module module;
static const char *volatile callbackName = "its constructor";

static Arguments argumentsOf(const Call &call, uint64_t requested) {
    Arguments arguments{};
    arguments.cpu = whole(call.core);
    arguments.set = whole(call.set);
    arguments.way = whole(call.way);
    arguments.address = address{requested};
    arguments.ip = address{demandPcOf(call)};
    arguments.type = static_cast<access_type>(whole(call.type));
    arguments.hit = call.hit;
    return arguments;
}

static uint32_t victim(const Call &call) {
    const uint32_t invalid = lines.firstInvalid(call);
    if (invalid < cache->NUM_WAY) return invalid;
    callbackName = "find_victim";
    const long way = module.victim(module.object, argumentsOf(call, whole(call.address)), idOf(call), lines.setOf(call));
    // A way that is out of range must not wrap round into it.
    return way < 0 || way > UINT32_MAX ? UINT32_MAX : way;
}

static void update(const Arguments &arguments) {
    callbackName = "update_replacement_state";
    module.update(module.object, arguments);
}

static void miss(const Call &call) {
    Arguments arguments = argumentsOf(call, withoutOffset(whole(call.address)));
    arguments.way = cache->NUM_WAY;
    if (cachecup_forms.hasFill()) update(arguments);
}

static void hit(const Call &call) {
    update(argumentsOf(call, withoutOffset(whole(call.address))));
    lines.change(call, [&](champsim::cache_block &line) { markHit(call, line); });
}

static void fill(const Call &call) {
    Arguments arguments = argumentsOf(call, withoutOffset(whole(call.address)));
    if (!lines.isBypass(call)) arguments.victim = address{withoutOffset(lines.lineOf(call).address.to<uint64_t>())};
    if (cachecup_forms.hasFill()) {
        // Only ChampSim's machine tells of the lookup that missed.
        if (!has(call, IS_DETAILED)) miss(call);
        callbackName = "replacement_cache_fill";
        module.fill(module.object, arguments);
    } else if (!setup.isChampSim) {
        update(arguments);
    }
    if (lines.isBypass(call)) return;
    lines.change(call, [&](champsim::cache_block &line) {
        line.valid = true;
        line.dirty = call.type == WRITE_TYPE;
        line.prefetch = has(call, IS_OWN_PREFETCH);
        line.address = address{whole(call.address)};
        line.v_address = address{virtualAddressOf(call)};
    });
}

const char *adapter::nameOf(const Call &) { return callbackName; }

uint32_t adapter::open() {
    cache = makeCache<CACHE>();
    cache->OFFSET_BITS = champsim::data::bits{whole(setup.lineShift)};
    cache->clock_period = champsim::chrono::picoseconds{whole(setup.period)};
    lines.show(cache->block.data());
    return TAKES_DETAILS | (cachecup_forms.hasFill() ? HEARS_MISSES : 0);
}

uint32_t adapter::deliver(const Call &call) {
    cache->cpu = whole(call.core);
    cache->current_time = champsim::chrono::clock::time_point{cache->clock_period * int64_t(call.cycle)};
    cache->warmup = isWarmup(call);
    switch (whole(call.callback)) {
        case INIT:
            module = cachecup_state(cache);
            callbackName = "initialize_replacement";
            module.initialize(module.object);
            break;
        case VICTIM: return victim(call);
        case MISS: miss(call); break;
        case UPDATE: call.hit ? hit(call) : fill(call); break;
        case FINISH:
            callbackName = "replacement_final_stats";
            module.finish(module.object);
            break;
    }
    return 0;
}

void adapter::pause() {}

bool adapter::hasWrittenToLines() { return lines.differ(); }

}  // namespace cachecup
