// What a `class` policy gets from any of ChampSim's headers.
#pragma once

#include "standard.h"
// After the standard headers, some of which define PAGE_SIZE.
#include "class-cache.h"
#include "fwcounter.h"
#include "sizes.h"

namespace champsim {
using block_number = fixed_slice<64, LOG2_BLOCK_SIZE>;
using block_offset = fixed_slice<LOG2_BLOCK_SIZE, 0>;
using page_number = fixed_slice<64, LOG2_PAGE_SIZE>;
using page_offset = fixed_slice<LOG2_PAGE_SIZE, 0>;
}  // namespace champsim
