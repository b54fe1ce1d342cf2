#include "recorder.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_mallocfree.h"

typedef struct Block {
  struct Block* next;
  UWord pc;
  ULong instructions;
} Block;

static VgHashTable* blocks;

void start_profile(void) {
  blocks = VG_(HT_construct)("blocks");
}

ULong* block_counter(Addr pc) {
  if (!blocks) return NULL;
  Block* block = VG_(HT_lookup)(blocks, pc);
  if (!block) {
    block = VG_(calloc)("block", 1, sizeof *block);
    block->pc = pc;
    VG_(HT_add_node)(blocks, block);
  }
  return &block->instructions;
}

void close_interval(Bool is_wanted) {
  VG_(HT_ResetIter)(blocks);
  for (Block* block; (block = VG_(HT_Next)(blocks));) {
    if (is_wanted && block->instructions > 0) {
      send_word(event(EVENT_BLOCK, 0, block->pc));
      send_word(block->instructions);
    }
    block->instructions = 0;
  }
  if (is_wanted) send_word(event(EVENT_INTERVAL, 0, 0));
}
