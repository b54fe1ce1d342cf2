// Only in the build that is measured. It gives the entry a heap of its own, which harness/budget/measure/ reads.
#include <errno.h>
#include <link.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

#include "blocks.h"
#include "call.h"

extern "C" {
void __real_free(void *);
void *__real_realloc(void *, size_t);
void *__real_mmap(void *, size_t, int, int, int, off_t);
int __real_munmap(void *, size_t);
}

namespace cachecup {

static const size_t HEAP_BYTES = 1 << 30;
static const size_t PAGE_BYTES = 4096;
static const size_t NOTED_SETS = 1 << 16;

// Comes before each block. Blocks lie end to end.
struct Header {
    uint32_t capacity;
    uint32_t bytes;
    uint32_t serial;    // 0 if free
    uint32_t nextFree;  // an offset, or 0
};

// Where things are, as measure/memory.ts reads it.
struct Layout {
    char *image;
    char *threadLocals;
    char *heap;
    uint64_t heapBytes;
    uint64_t heapUsed;
    bool allocatesIn[NOTED_SETS];  // whether an access to that set has made a block
};

static Layout layout;
static char *keptEnd;  // blocks below this are never used again, so that they can be put back as they were
static uint32_t blocksMade;
static uint32_t firstFree[32];  // by the logarithm of the capacity
static __thread volatile char threadMark;

static Header &headerOf(void *block) { return static_cast<Header *>(block)[-1]; }

static bool isOurs(void *block) { return uintptr_t(block) - uintptr_t(layout.heap) < layout.heapBytes; }

static void openHeap() {
    if (layout.heap) return;
    void *heap = __real_mmap(0, HEAP_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (heap == MAP_FAILED) return;
    layout.heap = static_cast<char *>(heap);
    layout.heapBytes = HEAP_BYTES;
}

static char *append(size_t capacity) {
    if (layout.heapUsed + sizeof(Header) + capacity > layout.heapBytes) return nullptr;
    char *block = layout.heap + layout.heapUsed + sizeof(Header);
    headerOf(block).capacity = capacity;
    layout.heapUsed += sizeof(Header) + capacity;
    return block;
}

static void *allocate(size_t bytes, size_t alignment = sizeof(Header)) {
    openHeap();
    if (bytes > HEAP_BYTES) return nullptr;
    int order = 4;
    while ((size_t(1) << order) < bytes) order++;
    char *block;
    if (firstFree[order] && firstFree[order] % alignment == 0) {
        block = layout.heap + firstFree[order];
        firstFree[order] = headerOf(block).nextFree;
        memset(block, 0, bytes);
    } else {
        const size_t gap = -(layout.heapUsed + sizeof(Header)) % alignment;
        if (gap) append(gap - sizeof(Header));
        block = append(size_t(1) << order);
        if (!block) return nullptr;
    }
    headerOf(block).bytes = bytes;
    headerOf(block).serial = ++blocksMade;
    if (isDeciding()) layout.allocatesIn[whole(currentCall->set) % NOTED_SETS] = true;
    return block;
}

static void release(void *block) {
    Header &header = headerOf(block);
    header.serial = 0;
    if (static_cast<char *>(block) < keptEnd) return;
    uint32_t &first = firstFree[__builtin_ctz(header.capacity)];
    header.nextFree = first;
    first = static_cast<char *>(block) - layout.heap;
}

void forEachLiveBlock(void (*visit)(char *, size_t, uint32_t)) {
    for (char *at = layout.heap; at < layout.heap + layout.heapUsed;) {
        char *block = at + sizeof(Header);
        const Header &header = headerOf(block);
        if (header.serial) visit(block, header.bytes, header.serial);
        at = block + header.capacity;
    }
}

static int noteIfOurs(dl_phdr_info *library, size_t, void *) {
    for (int index = 0; index < library->dlpi_phnum; index++) {
        const ElfW(Phdr) &segment = library->dlpi_phdr[index];
        if (uintptr_t(&layout) - (library->dlpi_addr + segment.p_vaddr) >= segment.p_memsz) continue;
        layout.image = reinterpret_cast<char *>(library->dlpi_addr);
        layout.threadLocals = static_cast<char *>(library->dlpi_tls_data);
        return 1;
    }
    return 0;
}

extern "C" {

const Layout *cachecup_watch() {
    openHeap();
    keptEnd = layout.heap + layout.heapUsed;
    memset(firstFree, 0, sizeof firstFree);
    memset(layout.allocatesIn, 0, sizeof layout.allocatesIn);
    threadMark = 1;  // thread-local storage exists only once it is used
    dl_iterate_phdr(noteIfOurs, nullptr);
    return &layout;
}

void *__wrap_malloc(size_t bytes) { return allocate(bytes); }

void *__wrap_calloc(size_t count, size_t each) { return each && count > HEAP_BYTES / each ? 0 : allocate(count * each); }

void *__wrap_memalign(size_t alignment, size_t bytes) { return allocate(bytes, alignment); }

void *__wrap_aligned_alloc(size_t alignment, size_t bytes) { return allocate(bytes, alignment); }

int __wrap_posix_memalign(void **block, size_t alignment, size_t bytes) {
    *block = allocate(bytes, alignment);
    return *block ? 0 : ENOMEM;
}

void __wrap_free(void *block) { isOurs(block) ? release(block) : __real_free(block); }

void *__wrap_realloc(void *block, size_t bytes) {
    if (block && !isOurs(block)) return __real_realloc(block, bytes);
    void *moved = allocate(bytes);
    if (!block || !moved) return moved;
    memcpy(moved, block, bytes < headerOf(block).bytes ? bytes : headerOf(block).bytes);
    release(block);
    return moved;
}

void *__wrap_mmap(void *wanted, size_t bytes, int access, int flags, int file, off_t offset) {
    if (!(flags & MAP_ANONYMOUS)) return __real_mmap(wanted, bytes, access, flags, file, offset);
    void *block = allocate(bytes, PAGE_BYTES);
    return block ? block : MAP_FAILED;
}

int __wrap_munmap(void *block, size_t bytes) { return isOurs(block) ? 0 : __real_munmap(block, bytes); }

}  // extern "C"

}  // namespace cachecup
