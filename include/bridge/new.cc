// Sends the entry's `new` and `delete` through the malloc and free that the linker wraps.
#include <stdlib.h>

#include <new>

// Weak, since an entry may bring its own.
__attribute__((weak)) void *operator new(size_t bytes) {
    void *block = malloc(bytes ? bytes : 1);
    if (!block) throw std::bad_alloc();
    return block;
}
__attribute__((weak)) void *operator new[](size_t bytes) { return operator new(bytes); }
__attribute__((weak)) void operator delete(void *block) noexcept { free(block); }
__attribute__((weak)) void operator delete[](void *block) noexcept { operator delete(block); }
__attribute__((weak)) void operator delete(void *block, size_t) noexcept { operator delete(block); }
__attribute__((weak)) void operator delete[](void *block, size_t) noexcept { operator delete(block); }
