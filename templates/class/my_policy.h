// A ChampSim replacement module to start from: SRRIP (Jaleel et al., ISCA 2010). Each line predicts how soon it will be
// used again, and the victim is a line whose prediction is "distant".
//
// It runs in cachecup on either machine. To build it in ChampSim, copy this folder into `replacement/`; the class and
// its folder must keep one name. Keep all state in the ledger's tables, and `cachecup budget` adds it up.
#ifndef REPLACEMENT_my_policy_H
#define REPLACEMENT_my_policy_H

#include <cstdint>

#include "cache.h"
#include "cachecup_ledger.h"
#include "modules.h"

class my_policy : public champsim::modules::replacement {
    static constexpr int SOON = 0, LATER = 2, DISTANT = 3;

    const long ways;
    ledger::Table<2> prediction;  // 2 bits a line
    ledger::Statistic hits{"hits"}, fills{"fills"};  // free, but they may steer no decision

    uint64_t lineAt(long set, long way) const { return static_cast<uint64_t>(set * ways + way); }

  public:
    explicit my_policy(CACHE *cache);

    // Called only if the set has no invalid way. Returns the way to replace, or `ways` to bypass; a WRITE may not bypass.
    long find_victim(uint32_t cpu, uint64_t id, long set, const champsim::cache_block *blocks, champsim::address pc,
                     champsim::address address, access_type type);

    // Called at every install or bypass.
    void replacement_cache_fill(uint32_t cpu, long set, long way, champsim::address address, champsim::address pc,
                                champsim::address victim, access_type type);

    // Called at every lookup. On a miss, `way` is `ways`.
    void update_replacement_state(uint32_t cpu, long set, long way, champsim::address address, champsim::address pc,
                                  champsim::address victim, access_type type, uint8_t hit);

    // Called at the end of the run.
    void replacement_final_stats();
};

#endif
