// What a CRC-2 entry is written against: cachecup's own header, compatible with the contest kit's.
#ifndef CHAMPSIM_CRC2_H
#define CHAMPSIM_CRC2_H

// Entries rely on getting these from here.
#include <assert.h>
#include <stdint.h>
#include <stdio.h>

#include <iostream>
#include <string>

using namespace std;

// The values of `type`.
#define LOAD 0
#define RFO 1
#define PREFETCH 2
#define WRITEBACK 3
#define NUM_TYPES 4

// One line of the LLC. Reading it is free of charge.
struct BLOCK {
    bool valid = false;
    bool dirty = false;
    uint64_t address = 0;    // the line number
    uint64_t full_addr = 0;  // the byte address of the request that installed the line
    uint64_t tag = 0;        // the line number again
    uint64_t data = 0;       // always 0
    uint64_t cpu = 0;        // the core that installed the line
    uint32_t lru = 0;        // unused
};

// The entry defines these five.

// Called once, after srand(seed).
void InitReplacementState();

// Called at every install attempt, even when the set has invalid ways, and again each cycle while the install is
// blocked. Returns the way to replace, or 16 to bypass. A WRITEBACK may not bypass.
uint32_t GetVictimInSet(uint32_t cpu, uint32_t set, const BLOCK *lines, uint64_t pc, uint64_t address, uint32_t type);

// Called at every hit, install and bypass (`way` is then 16). On a hit `address` is the one stored in the line.
// `victim_address` is that of the replaced line, or 0.
void UpdateReplacementState(uint32_t cpu, uint32_t set, uint32_t way, uint64_t address, uint64_t pc,
                            uint64_t victim_address, uint32_t type, uint8_t hit);

// Called after every 1,000,000 instructions that a core retires.
void PrintStats_Heartbeat();

// Called at the end of the run.
void PrintStats();

// The entry may call these three.

uint64_t get_cycle_count();

// Retired by this core since the start, warm-up included.
uint64_t get_instr_count(uint32_t cpu);

uint64_t get_config_number();

#endif
