// Only in the build that is measured. `block.lru` is a policy's state, but lies among fields that are free of charge.
// So at each pause the adapter copies it to this global, which the budget watches like any other, and then back.
#include <stdint.h>

namespace cachecup_state {
struct Line {
    uint32_t lru;
} block[CACHECUP_SETS][CACHECUP_WAYS];
}  // namespace cachecup_state

namespace cachecup {
uint32_t *watchedLru() { return &cachecup_state::block[0][0].lru; }
}  // namespace cachecup
