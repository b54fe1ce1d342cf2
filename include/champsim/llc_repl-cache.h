// The types of the `llc_repl` interface.
#pragma once

#include <assert.h>
#include <stdint.h>

#include <string>

class BLOCK {
  public:
    uint8_t valid = 0, prefetch = 0, dirty = 0, used = 0;
    uint64_t address = 0;    // the line number
    uint64_t full_addr = 0;  // the byte address of the request that installed the line
    uint64_t tag = 0;        // the line number again
    uint64_t data = 0;       // always 0
    uint64_t ip = 0, cpu = 0, instr_id = 0;
    uint32_t lru = 0;  // the policy's own, and charged to it. It starts as the way's number and survives a fill
};

class CACHE {
  public:
    const std::string NAME = "LLC";
    const uint32_t NUM_SET, NUM_WAY, NUM_LINE;
    uint32_t cpu = 0;
    BLOCK **block = nullptr;  // by set and way

    CACHE(uint32_t sets, uint32_t ways) : NUM_SET(sets), NUM_WAY(ways), NUM_LINE(sets * ways) {}

    // The policy defines these, with one initializer or the other.
    void llc_initialize_replacement();
    void llc_initialize_replacement(uint64_t seed);
    uint32_t llc_find_victim(uint32_t cpu, uint64_t instr_id, uint32_t set, const BLOCK *current_set, uint64_t ip,
                             uint64_t full_addr, uint32_t type);
    void llc_update_replacement_state(uint32_t cpu, uint32_t set, uint32_t way, uint64_t full_addr, uint64_t ip,
                                      uint64_t victim_addr, uint32_t type, uint8_t hit);
    void llc_replacement_final_stats();

    // True LRU, kept in the blocks' `lru`.
    void lru_update(uint32_t set, uint32_t way);
    uint32_t lru_victim(uint32_t cpu, uint64_t instr_id, uint32_t set, const BLOCK *current_set, uint64_t ip,
                        uint64_t full_addr, uint32_t type);
};
