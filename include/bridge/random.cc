// The entry's own rand(): the sequence of the GNU C library, which the kit ran on, from a state that nothing else in
// the process shares. Each number is the sum of those 31 and 3 places before it.
#include <stdint.h>
#include <stdlib.h>

namespace cachecup {

static const int LONG_LAG = 31, SHORT_LAG = 3, DISCARDED = 310;

static uint32_t lagged[LONG_LAG];
static int rear = -1;  // not seeded yet

static uint32_t nextRandom() {
    const uint32_t sum = lagged[(rear + SHORT_LAG) % LONG_LAG] += lagged[rear];
    rear = (rear + 1) % LONG_LAG;
    return sum >> 1;
}

static void seedRandom(uint32_t seed) {
    const int64_t modulus = 2147483647;
    int64_t word = static_cast<int32_t>(seed ? seed : 1);
    for (uint32_t &slot : lagged) {
        slot = word;
        word = (word * 16807 % modulus + modulus) % modulus;
    }
    rear = 0;
    for (int count = 0; count < DISCARDED; count++) nextRandom();
}

static uint32_t draw() {
    if (rear < 0) seedRandom(1);
    return nextRandom();
}

}  // namespace cachecup

// Weak, since an entry may bring its own.
__attribute__((weak)) int rand() { return cachecup::draw(); }
__attribute__((weak)) long random() { return cachecup::draw(); }
__attribute__((weak)) void srand(unsigned seed) { cachecup::seedRandom(seed); }
__attribute__((weak)) void srandom(unsigned seed) { cachecup::seedRandom(seed); }
