// What a policy might seed itself from, pinned so that its runs repeat. The time is a fixed day, plus the run's seed
// in seconds, plus the simulated time. Each function is weak, since a policy may use its name for something else.
#include <stdint.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#include "call.h"

namespace cachecup {

static const int64_t FIRST_SECOND = 1498262400, BILLION = 1000000000, CYCLES_PER_NANOSECOND = 4;

// From the environment, because the constructors of a policy's globals run before anything can be passed in.
static uint32_t runSeed() {
    static const char *const text = getenv("CACHECUP_SEED");
    static const uint32_t seed = text ? strtoul(text, nullptr, 10) : 0;
    return seed;
}

__attribute__((constructor)) static void readSeed() { runSeed(); }

static int64_t nanoseconds() {
    const int64_t simulated = currentCall ? int64_t(currentCall->cycle) / CYCLES_PER_NANOSECOND : 0;
    return (FIRST_SECOND + runSeed()) * BILLION + simulated;
}

// SplitMix64.
static uint32_t drawEntropy() {
    static uint64_t state = runSeed();
    uint64_t mixed = state += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
    return mixed ^ mixed >> 31;
}

// The names after `asm` are the C library's, whose own declarations vary from one version to the next.
#define STANDS_IN_FOR(name) asm(name) __attribute__((weak))

time_t pinnedTime(time_t *copy) STANDS_IN_FOR("time");
time_t pinnedTime(time_t *copy) {
    const time_t now = nanoseconds() / BILLION;
    return copy ? *copy = now : now;
}

clock_t pinnedClock() STANDS_IN_FOR("clock");
clock_t pinnedClock() { return (nanoseconds() - FIRST_SECOND * BILLION) / (BILLION / CLOCKS_PER_SEC); }

int pinnedClockTime(clockid_t, timespec *now) STANDS_IN_FOR("clock_gettime");
int pinnedClockTime(clockid_t, timespec *now) {
    *now = {nanoseconds() / BILLION, nanoseconds() % BILLION};
    return 0;
}

int pinnedTimespec(timespec *now, int base) STANDS_IN_FOR("timespec_get");
int pinnedTimespec(timespec *now, int base) {
    pinnedClockTime(CLOCK_REALTIME, now);
    return base;
}

int pinnedTimeOfDay(timeval *now, void *) STANDS_IN_FOR("gettimeofday");
int pinnedTimeOfDay(timeval *now, void *) {
    if (now) *now = {nanoseconds() / BILLION, nanoseconds() % BILLION / 1000};
    return 0;
}

pid_t pinnedProcessId() STANDS_IN_FOR("getpid");
pid_t pinnedProcessId() { return 1000 + runSeed() % 30000; }

ssize_t pinnedRandomBytes(unsigned char *bytes, size_t count, unsigned) STANDS_IN_FOR("getrandom");
ssize_t pinnedRandomBytes(unsigned char *bytes, size_t count, unsigned) {
    for (size_t index = 0; index < count; index++) bytes[index] = drawEntropy();
    return count;
}

int pinnedEntropy(unsigned char *bytes, size_t count) STANDS_IN_FOR("getentropy");
int pinnedEntropy(unsigned char *bytes, size_t count) {
    pinnedRandomBytes(bytes, count, 0);
    return 0;
}

// The linker sends here the calls to `now()` of <chrono> and to a `random_device`, in libstdc++ and then in libc++.
extern "C" {
int64_t __wrap__ZNSt6chrono3_V212system_clock3nowEv() { return nanoseconds(); }
int64_t __wrap__ZNSt6chrono3_V212steady_clock3nowEv() { return nanoseconds(); }
unsigned __wrap__ZNSt13random_device9_M_getvalEv() { return drawEntropy(); }
int64_t __wrap__ZNSt3__16chrono12system_clock3nowEv() { return nanoseconds() / 1000; }
int64_t __wrap__ZNSt3__16chrono12steady_clock3nowEv() { return nanoseconds(); }
unsigned __wrap__ZNSt3__113random_deviceclEv() { return drawEntropy(); }
}

}  // namespace cachecup
