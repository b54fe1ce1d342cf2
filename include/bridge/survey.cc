// Works out which of the policy's variables holds each block of its heap, for harness/loaders/cpp/inspect/survey.ts.
#include <stdlib.h>

#include "blocks.h"

extern "C" {
void *__real_realloc(void *, size_t);
extern const char __ehdr_start __attribute__((visibility("hidden")));  // the linker's name for the library's first byte
}

namespace cachecup {

struct Block {
    uint64_t address, bytes, serial;
    uint64_t owner;             // 0 if none
    uint64_t usedFrom, usedTo;  // less than all in a vector or deque with room to spare
    uint64_t holdsItems;        // it is a vector's or a deque's
    uint64_t isWiring;          // it holds pointers and nothing else, as a hash table's buckets do
    Block *nextWaiting;
};

static struct Survey {
    Block *blocks;  // in order of address
    uint64_t count;
    uint64_t image;  // where the library is loaded
} survey;

static const uint64_t LARGEST_IMAGE = uint64_t(1) << 31;
static Block *waiting;

static uint64_t endOf(const Block &block) { return block.address + block.bytes; }

static bool isAmongBlocks(uint64_t word) {
    return survey.count > 0 && word >= survey.blocks[0].address && word <= endOf(survey.blocks[survey.count - 1]);
}

static Block *blockAt(uint64_t word) {
    if (!isAmongBlocks(word)) return nullptr;
    size_t low = 0, high = survey.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (endOf(survey.blocks[middle]) <= word) low = middle + 1;
        else high = middle;
    }
    return low < survey.count && survey.blocks[low].address <= word ? &survey.blocks[low] : nullptr;
}

// The block that runs from `first` to `last`, if `within` lies in it.
static Block *spanning(uint64_t first, uint64_t within, uint64_t last) {
    Block *block = first <= within && within <= last ? blockAt(first) : nullptr;
    return block && block->address == first && endOf(*block) == last ? block : nullptr;
}

// A vector is three words: its first item, the end of its items and the end of its room.
static void noteIfVector(const uint64_t *words) {
    Block *block = spanning(words[0], words[1], words[2]);
    if (!block) return;
    block->holdsItems = true;
    block->usedTo = words[1] - words[0];
}

// A deque has two iterators of four words: an item, the two ends of its chunk, and that chunk's place in a list of all.
static void noteIfDeque(const uint64_t *words) {
    Block *front = spanning(words[1], words[0], words[2]), *back = spanning(words[5], words[4], words[6]);
    const Block *list = front && back ? blockAt(words[3]) : nullptr;
    if (!list || list != blockAt(words[7])) return;
    for (uint64_t place = words[3]; place <= words[7]; place += sizeof place)
        if (Block *chunk = blockAt(*reinterpret_cast<const uint64_t *>(place))) chunk->holdsItems = true;
    front->usedFrom = words[0] - words[1];
    back->usedTo = words[4] - words[5];
}

// Returns whether the range is wiring.
static bool follow(uint64_t owner, uint64_t start, uint64_t bytes) {
    const uint64_t *word = reinterpret_cast<const uint64_t *>((start + 7) / 8 * 8);
    const uint64_t *const end = reinterpret_cast<const uint64_t *>((start + bytes) / 8 * 8);
    bool hasPointer = false, hasData = false;
    for (; word < end; word++) {
        if (*word == 0) continue;
        (isAmongBlocks(*word) || *word - survey.image < LARGEST_IMAGE ? hasPointer : hasData) = true;
        Block *block = blockAt(*word);
        if (!block) continue;
        if (end - word >= 3) noteIfVector(word);
        if (end - word >= 8) noteIfDeque(word);
        if (block->owner) continue;
        block->owner = owner;
        block->nextWaiting = waiting;
        waiting = block;
    }
    return hasPointer && !hasData;
}

// Lists the live blocks, none of which has an owner yet.
extern "C" const Survey *cachecup_survey() {
    survey.count = 0;
    forEachLiveBlock([](char *, size_t, uint32_t) { survey.count++; });
    survey.blocks = static_cast<Block *>(__real_realloc(survey.blocks, (survey.count + 1) * sizeof(Block)));
    if (!survey.blocks) abort();
    survey.count = 0;
    forEachLiveBlock([](char *address, size_t bytes, uint32_t serial) {
        survey.blocks[survey.count++] = {uintptr_t(address), bytes, serial, 0, 0, bytes, false, false, nullptr};
    });
    qsort(survey.blocks, survey.count, sizeof(Block), [](const void *one, const void *other) {
        return static_cast<const Block *>(one)->address < static_cast<const Block *>(other)->address ? -1 : 1;
    });
    survey.image = uintptr_t(&__ehdr_start);
    return &survey;
}

// Gives `owner` each block that has none, and to which pointers lead from this memory.
extern "C" void cachecup_follow(uint32_t owner, uint64_t start, uint64_t bytes) {
    follow(owner, start, bytes);
    while (Block *block = waiting) {
        waiting = block->nextWaiting;
        block->isWiring = follow(owner, block->address, block->bytes) && !block->holdsItems;
    }
}

}  // namespace cachecup
