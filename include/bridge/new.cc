// Sends the entry's `new` and `delete` through the malloc and free that the linker wraps.
#include <stdlib.h>
#include <string.h>

#include <new>

#include "call.h"

extern "C" void *__real_malloc(size_t bytes);

bool cachecup::isNewUnwatched;

void *cachecup::allocateUnwatched(size_t bytes) {
    void *block = __real_malloc(bytes ? bytes : 1);
    if (!block) throw std::bad_alloc();
    return memset(block, 0, bytes);
}

// Weak, since an entry may bring its own.
__attribute__((weak)) void *operator new(size_t bytes) {
    if (cachecup::isNewUnwatched) return cachecup::allocateUnwatched(bytes);
    void *block = malloc(bytes ? bytes : 1);
    if (!block) throw std::bad_alloc();
    return block;
}
__attribute__((weak)) void *operator new[](size_t bytes) { return operator new(bytes); }
__attribute__((weak)) void operator delete(void *block) noexcept { free(block); }
__attribute__((weak)) void operator delete[](void *block) noexcept { operator delete(block); }
__attribute__((weak)) void operator delete(void *block, size_t) noexcept { operator delete(block); }
__attribute__((weak)) void operator delete[](void *block, size_t) noexcept { operator delete(block); }
