// In the kit's young process, memory that an entry forgets to initialise is nearly always zero. Node's heap is used.
#include <stdlib.h>

extern "C" void *__wrap_malloc(size_t bytes) { return calloc(1, bytes); }
