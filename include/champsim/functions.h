// What a `functions` policy gets from any of ChampSim's headers. A build tries it with and without the names of 2022.
#pragma once

#include "standard.h"
// After the standard headers, some of which define PAGE_SIZE.
#include "access_type.h"
#include "bits.h"
#include "functions-cache.h"
#include "fwcounter.h"
#include "sizes.h"

#ifdef CACHECUP_NAMES_OF_2022

using namespace std;
using champsim::bitmask;
using champsim::lg2;

// As macros, these would break `access_type::PREFETCH`.
constexpr int LOAD = 0, RFO = 1, PREFETCH = 2, WRITEBACK = 3, TRANSLATION = 4, NUM_TYPES = 5;

#define DP(...)

template <typename Block>
struct is_valid {
    bool operator()(const Block &block) const { return block.valid; }
};

// Orders blocks by `lru`, with the invalid ones greatest.
template <typename One, typename Other = One>
struct lru_comparator {
    bool operator()(const One &one, const Other &other) const { return !other.valid || (one.valid && one.lru < other.lru); }
};

#endif
