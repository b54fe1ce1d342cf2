// The heap of the build that runs. It is Node's, with a list of the policy's blocks kept beside it.
#include <stdlib.h>

#include "blocks.h"

extern "C" {
void *__real_calloc(size_t, size_t);
void *__real_realloc(void *, size_t);
void __real_free(void *);
}

namespace cachecup {

struct Slot {
    char *address;  // null if empty
    size_t bytes;
};

// A hash table with linear probing, at most half full.
static Slot *slots;
static size_t capacity, used;

// A policy may have threads.
struct Lock {
    static bool isHeld;
    Lock() {
        while (__atomic_test_and_set(&isHeld, __ATOMIC_ACQUIRE)) continue;
    }
    ~Lock() { __atomic_clear(&isHeld, __ATOMIC_RELEASE); }
};
bool Lock::isHeld;

static size_t homeOf(const void *address) { return (uintptr_t(address) * 0x9e3779b97f4a7c15 >> 24) & (capacity - 1); }

static size_t placeOf(const void *address) {
    size_t place = homeOf(address);
    while (slots[place].address && slots[place].address != address) place = (place + 1) & (capacity - 1);
    return place;
}

static void grow() {
    Slot *const old = slots;
    const size_t oldCapacity = capacity;
    capacity = capacity ? 2 * capacity : 256;
    slots = static_cast<Slot *>(__real_calloc(capacity, sizeof(Slot)));
    if (!slots) abort();
    for (size_t place = 0; place < oldCapacity; place++)
        if (old[place].address) slots[placeOf(old[place].address)] = old[place];
    __real_free(old);
}

static void *listed(void *block, size_t bytes) {
    if (!block) return block;
    Lock lock;
    if (2 * used >= capacity) grow();
    Slot &slot = slots[placeOf(block)];
    used += !slot.address;
    slot = {static_cast<char *>(block), bytes};
    return block;
}

static void unlist(void *block) {
    Lock lock;
    if (!slots) return;
    const size_t mask = capacity - 1;
    size_t gap = placeOf(block);
    if (!slots[gap].address) return;
    for (size_t next = (gap + 1) & mask; slots[next].address; next = (next + 1) & mask) {
        if (((next - homeOf(slots[next].address)) & mask) < ((next - gap) & mask)) continue;
        slots[gap] = slots[next];
        gap = next;
    }
    slots[gap].address = nullptr;
    used--;
}

void forEachLiveBlock(void (*visit)(char *, size_t, uint32_t)) {
    for (size_t place = 0; place < capacity; place++)
        if (slots[place].address) visit(slots[place].address, slots[place].bytes, 0);
}

extern "C" {

void *__wrap_calloc(size_t count, size_t each) { return listed(__real_calloc(count, each), count * each); }

// In the kit's young process, memory that an entry forgets to initialise is nearly always zero.
void *__wrap_malloc(size_t bytes) { return __wrap_calloc(1, bytes); }

void *__wrap_realloc(void *block, size_t bytes) {
    unlist(block);
    return listed(__real_realloc(block, bytes), bytes);
}

void __wrap_free(void *block) {
    unlist(block);
    __real_free(block);
}

}  // extern "C"

}  // namespace cachecup
