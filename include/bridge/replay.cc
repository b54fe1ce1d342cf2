// Plays a tape of calls to the policy, to see whether it still gives the taped answers. harness/budget/wipe/ makes the
// tape. Each replay is in a forked process, so all start from the same state, and a crash is only another answer.
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "call.h"

extern "C" {
uint32_t cachecup_call(uint32_t length);
void cachecup_flush();
int __real_open(const char *path, int flags, ...);
}

namespace cachecup {

static const uint32_t PAUSE = 0xffffffff;
static const int SIGNALS[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP, SIGALRM, SIGVTALRM};
static const int AGREED = 42, DIFFERED = 1;
static const unsigned LONGEST_SLEEP_SECONDS = 600;

// At each pause, the bits of `mask` in the word go back to how they were at the start.
struct Wipe {
    uint64_t *word;
    uint64_t mask, start;
};

struct Replay {
    const uint32_t *tape, *tapeEnd;
    double *queue;
    Wipe *wipes, *wipesEnd;
    uint32_t microsecondsToPause;  // of computing. Any more is taken for an endless loop
    bool hidesInstructions;
};

static void isolate() {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    const int nowhere = __real_open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    struct sigaction action = {};
    action.sa_handler = [](int) { _exit(DIFFERED); };
    action.sa_flags = SA_ONSTACK;
    for (int number : SIGNALS) sigaction(number, &action, nullptr);
    atexit([] { _exit(DIFFERED); });
}

static void pause(const Replay &replay) {
    const itimerval limit = {{}, {replay.microsecondsToPause / 1000000, replay.microsecondsToPause % 1000000}};
    setitimer(ITIMER_VIRTUAL, &limit, nullptr);
    alarm(LONGEST_SLEEP_SECONDS);
    cachecup_flush();
    for (Wipe *wipe = replay.wipes; wipe < replay.wipesEnd; wipe++) *wipe->word ^= (*wipe->word ^ wipe->start) & wipe->mask;
}

// For each 32 half-words of the queue, the tape has a mask of those that changed, and then their values.
static const uint32_t *unpack(const uint32_t *next, double *queue, uint32_t length) {
    for (uint32_t first = 0; first < 2 * length; first += 32)
        for (uint32_t changed = *next++; changed; changed &= changed - 1)
            memcpy(reinterpret_cast<char *>(queue) + 4 * (first + __builtin_ctz(changed)), next++, 4);
    return next;
}

static void hideInstructions(double *queue, uint32_t length) {
    const size_t fields = sizeof(Call) / sizeof(double), cores = whole(setup.cores);
    for (size_t at = fields; at < length; at += fields + cores) memset(queue + at, 0, cores * sizeof(double));
}

static bool agrees(const Replay &replay) {
    cachecup_flush();
    for (Wipe *wipe = replay.wipes; wipe < replay.wipesEnd; wipe++) wipe->start = *wipe->word;
    pause(replay);
    for (const uint32_t *next = replay.tape; next < replay.tapeEnd;) {
        const uint32_t length = *next++;
        if (length == PAUSE) {
            pause(replay);
            continue;
        }
        const uint32_t way = *next++;
        next = unpack(next, replay.queue, length);
        if (replay.hidesInstructions) hideInstructions(replay.queue, length);
        if (cachecup_call(length) != way) return false;
    }
    return true;
}

// Returns 1 if every answer is the tape's, 0 if not, and -1 if the replay could not be made.
extern "C" int cachecup_replay(const uint32_t *tape, uint32_t tapeLength, double *queue, uint32_t queueLength,
                               Wipe *wipes, uint32_t wipeCount, uint32_t microsecondsToPause, bool hidesInstructions) {
    const pid_t child = fork();
    if (child == 0) {
        isolate();
        memset(queue, 0, queueLength * sizeof(double));
        const Replay replay = {tape, tape + tapeLength, queue, wipes, wipes + wipeCount, microsecondsToPause, hidesInstructions};
        _exit(agrees(replay) ? AGREED : DIFFERED);
    }
    if (child < 0) return -1;
    int status;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR) return -1;
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL) return -1;
    return WIFEXITED(status) && WEXITSTATUS(status) == AGREED;
}

}  // namespace cachecup
