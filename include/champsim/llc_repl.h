// What an `llc_repl` policy gets from any of ChampSim's headers. The build defines the CACHECUP_ sizes.
#pragma once

#include <fstream>

#include "llc_repl-cache.h"
#include "standard.h"

using namespace std;

#define LOAD 0
#define RFO 1
#define PREFETCH 2
#define WRITEBACK 3
#define NUM_TYPES 4

#define NUM_CPUS CACHECUP_CORES
#define LLC_WAY CACHECUP_WAYS
// At home this is a product without brackets, which decides what `x % LLC_SET` and `x / LLC_SET` mean.
#if CACHECUP_SETS == CACHECUP_CORES * 2048
#define LLC_SET CACHECUP_CORES * 2048
#else
#define LLC_SET CACHECUP_SETS
#endif
#define LOG2_BLOCK_SIZE CACHECUP_LINE_BITS
#define BLOCK_SIZE (1 << CACHECUP_LINE_BITS)
#define LOG2_PAGE_SIZE 12
#undef PAGE_SIZE
#define PAGE_SIZE 4096

// Debugging output, which is off.
#define DP(...)
