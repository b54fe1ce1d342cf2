// The types of the `class` interface.
#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "access_type.h"
#include "address.h"

namespace champsim {

namespace chrono {
using picoseconds = std::chrono::duration<std::intmax_t, std::pico>;
struct clock {
    using duration = picoseconds;
    using time_point = std::chrono::time_point<clock, picoseconds>;
};
}  // namespace chrono

struct cache_block {
    bool valid = false, prefetch = false, dirty = false;
    champsim::address address;    // the byte address of the request that installed the line
    champsim::address v_address;  // 0 on the CRC-2 machine
    champsim::address data;       // always 0
    uint32_t pf_metadata = 0;
};

}  // namespace champsim

class CACHE {
  public:
    using BLOCK = champsim::cache_block;

    const std::string NAME = "LLC";
    const uint32_t NUM_SET, NUM_WAY;
    champsim::data::bits OFFSET_BITS{};
    uint32_t cpu = 0;
    bool warmup = true;
    champsim::chrono::picoseconds clock_period{};
    champsim::chrono::clock::time_point current_time{};
    std::vector<BLOCK> block;  // by set * NUM_WAY + way

    CACHE(uint32_t sets, uint32_t ways) : NUM_SET(sets), NUM_WAY(ways), block(std::size_t{sets} * ways) {}

    uint64_t current_cycle() const { return current_time.time_since_epoch() / clock_period; }
};

namespace champsim::modules {

// A policy derives from this. ../adapters/class-forms.h lists the callbacks that it may define.
struct replacement {
    CACHE *intern_;

    explicit replacement(CACHE *cache) : intern_(cache) {}

    // One set in this many is of each category.
    long get_set_sample_rate() const {
        const uint32_t sets = intern_->NUM_SET;
        return sets >= 256 && sets < 1024 ? 16 : sets >= 64 ? 8 : 4;
    }

    long get_set_sample_category(long set, long rate) const { return (set - set / rate) % rate; }
    long get_set_sample_category(long set) const { return get_set_sample_category(set, get_set_sample_rate()); }

    long get_num_sampled_sets(long rate) const { return intern_->NUM_SET / rate; }
    long get_num_sampled_sets() const { return get_num_sampled_sets(get_set_sample_rate()); }
};

}  // namespace champsim::modules
