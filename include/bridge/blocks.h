// The policy's live blocks of heap, which each build's allocator knows in its own way.
#pragma once

#include <stddef.h>
#include <stdint.h>

namespace cachecup {

// `serial` counts up from the first block ever made. Only a probe knows it.
void forEachLiveBlock(void (*visit)(char *address, size_t bytes, uint32_t serial));

}  // namespace cachecup
