// The constants of the `functions` and `class` interfaces. The build defines the CACHECUP_ sizes.
// None is a macro, since classes have members of the same names.
#pragma once

#include <cstddef>

#undef PAGE_SIZE

constexpr std::size_t NUM_CPUS = CACHECUP_CORES;
constexpr unsigned LOG2_BLOCK_SIZE = CACHECUP_LINE_BITS, BLOCK_SIZE = 1 << LOG2_BLOCK_SIZE;
constexpr unsigned LOG2_PAGE_SIZE = 12, PAGE_SIZE = 1 << LOG2_PAGE_SIZE;
