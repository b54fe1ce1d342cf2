// A CRC-2 entry to start from: SRRIP (Jaleel et al., ISCA 2010). Each line predicts how soon it will be used again,
// and the victim is a line whose prediction is "distant".
//
// Keep all that changes during a run in the ledger's tables: 32 KiB for each core at most. `cachecup budget` adds them
// up and checks that there is nothing else. Hand cachecup_ledger.h in with this file.
#include "../inc/champsim_crc2.h"
#include "cachecup_ledger.h"

const uint32_t WAYS = 16;
const int SOON = 0, LATER = 2, DISTANT = 3;

ledger::Table<2> prediction;                        // 2 bits an entry
ledger::Statistic hits("hits"), misses("misses");  // statistics are free, but may steer no decision

// Called once. rand() is already seeded, and get_config_number() tells the track.
void InitReplacementState() {
    const uint32_t sets = get_config_number() <= 2 ? 2048 : 8192;
    prediction.declare("prediction", sets * WAYS, DISTANT);
}

// Returns the way to replace, or 16 to bypass; a WRITEBACK may not bypass. It is called even when the set has invalid
// lines, and may be called again for the same install. `type` is LOAD, RFO, PREFETCH or WRITEBACK.
uint32_t GetVictimInSet(uint32_t cpu, uint32_t set, const BLOCK *lines, uint64_t pc, uint64_t address, uint32_t type) {
    for (;;) {
        const int way = prediction.find(DISTANT, set * WAYS, WAYS);
        if (way >= 0) return way;
        for (uint32_t line = set * WAYS; line < (set + 1) * WAYS; line++) prediction.add(line, 1);
    }
}

// Called at every hit, install and bypass.
void UpdateReplacementState(uint32_t cpu, uint32_t set, uint32_t way, uint64_t address, uint64_t pc,
                            uint64_t victim_address, uint32_t type, uint8_t hit) {
    (hit ? hits : misses).add();
    if (way == WAYS) return;  // a bypass
    prediction.set(set * WAYS + way, hit ? SOON : LATER);
}

// Called after every 1,000,000 instructions that a core retires.
void PrintStats_Heartbeat() {}

// Called at the end of the run.
void PrintStats() { cout << hits.value() << " hits and " << misses.value() << " misses, warm-up included" << endl; }
