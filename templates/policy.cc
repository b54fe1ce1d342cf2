// A CRC-2 entry to start from: SRRIP (Jaleel et al., ISCA 2010). Each line predicts how soon it will be used again,
// and the victim is a line whose prediction is "distant".
//
// Declare each variable that changes during a run in the manifest beside this file. `cachecup budget` measures what
// really changes and checks it against the manifest; with --write-manifest it drafts one.
#include "champsim_crc2.h"

const uint32_t MOST_SETS = 8192;  // configs 1 and 2 use only the first 2048, and pay only for those
const uint32_t WAYS = 16;

const uint8_t SOON = 0, LATER = 2, DISTANT = 3;

uint8_t prediction[MOST_SETS][WAYS];  // 2 bits a line
uint64_t hits, misses;                // statistics are free, but may steer no decision

// Called once. rand() is already seeded, and get_config_number() tells the track.
void InitReplacementState() {
    for (uint32_t set = 0; set < MOST_SETS; set++)
        for (uint32_t way = 0; way < WAYS; way++) prediction[set][way] = DISTANT;
}

// Returns the way to replace, or 16 to bypass; a WRITEBACK may not bypass. It is called even when the set has invalid
// lines, and may be called again for the same install. `type` is LOAD, RFO, PREFETCH or WRITEBACK.
uint32_t GetVictimInSet(uint32_t cpu, uint32_t set, const BLOCK *lines, uint64_t pc, uint64_t address, uint32_t type) {
    for (;;) {
        for (uint32_t way = 0; way < WAYS; way++)
            if (prediction[set][way] == DISTANT) return way;
        for (uint32_t way = 0; way < WAYS; way++) prediction[set][way]++;
    }
}

// Called at every hit, install and bypass.
void UpdateReplacementState(uint32_t cpu, uint32_t set, uint32_t way, uint64_t address, uint64_t pc,
                            uint64_t victim_address, uint32_t type, uint8_t hit) {
    (hit ? hits : misses)++;
    if (way == WAYS) return;  // a bypass
    prediction[set][way] = hit ? SOON : LATER;
}

// Called after every 1,000,000 instructions that a core retires.
void PrintStats_Heartbeat() {}

// Called at the end of the run.
void PrintStats() { cout << hits << " hits and " << misses << " misses, warm-up included" << endl; }
