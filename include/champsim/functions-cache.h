// The types of the `functions` interface, with the members of both its dialects.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

struct BLOCK {
    bool valid = false, prefetch = false, dirty = false;
    uint64_t address = 0;    // the byte address of the request that installed the line
    uint64_t v_address = 0;  // 0 on the CRC-2 machine
    uint64_t tag = 0;        // the line number
    uint64_t data = 0;       // always 0
    uint64_t ip = 0, cpu = 0, instr_id = 0;
    uint32_t pf_metadata = 0;
    uint32_t lru = INT32_MAX;  // the policy's own, and charged to it. It survives a fill
};

class CACHE {
  public:
    using BLOCK = ::BLOCK;

    const std::string NAME = "LLC";
    const uint32_t NUM_SET, NUM_WAY;
    uint32_t cpu = 0;
    uint64_t current_cycle = 0;
    bool warmup = true;
    std::vector<BLOCK> block;  // by set * NUM_WAY + way

    CACHE(uint32_t sets, uint32_t ways) : NUM_SET(sets), NUM_WAY(ways), block(std::size_t{sets} * ways) {}

    // The policy defines these. `find_victim` is called only if the set has no invalid way.
    void initialize_replacement();
    uint32_t find_victim(uint32_t cpu, uint64_t instr_id, uint32_t set, const BLOCK *current_set, uint64_t ip,
                         uint64_t full_addr, uint32_t type);
    void update_replacement_state(uint32_t cpu, uint32_t set, uint32_t way, uint64_t full_addr, uint64_t ip,
                                  uint64_t victim_addr, uint32_t type, uint8_t hit);
    void replacement_final_stats();
};
