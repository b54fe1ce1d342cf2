#include "my_policy.h"

#include <iostream>

my_policy::my_policy(CACHE *cache)
    : replacement(cache), ways(cache->NUM_WAY), prediction("prediction", uint64_t{cache->NUM_SET} * cache->NUM_WAY, DISTANT) {}

long my_policy::find_victim(uint32_t cpu, uint64_t id, long set, const champsim::cache_block *blocks,
                            champsim::address pc, champsim::address address, access_type type) {
    for (;;) {
        const int victim = prediction.find(DISTANT, lineAt(set, 0), static_cast<int>(ways));
        if (victim >= 0) return victim;
        for (long way = 0; way < ways; way++) prediction.add(lineAt(set, way), 1);
    }
}

void my_policy::replacement_cache_fill(uint32_t cpu, long set, long way, champsim::address address,
                                       champsim::address pc, champsim::address victim, access_type type) {
    if (way == ways) return;  // a bypass
    fills.add();
    prediction.set(lineAt(set, way), LATER);
}

void my_policy::update_replacement_state(uint32_t cpu, long set, long way, champsim::address address,
                                         champsim::address pc, champsim::address victim, access_type type, uint8_t hit) {
    if (!hit) return;
    hits.add();
    prediction.set(lineAt(set, way), SOON);
}

void my_policy::replacement_final_stats() {
    std::cout << hits.value() << " hits and " << fills.value() << " fills, warm-up included" << std::endl;
}
