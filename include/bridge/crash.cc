// Says which callback the entry was in when it crashed or was stopped, then lets the signal take its course.
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "adapter.h"

namespace cachecup {

static const int SIGNALS[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGALRM};

static struct sigaction earlier[NSIG];
static char handlerStack[1 << 16];  // the entry may have overflowed its own

static void describe(const Call &call) {
    const int callback = call.callback;
    if (callback == CLOSE) {
        dprintf(STDERR_FILENO, "\n(in its destructors, after the run: look for an earlier write outside a table)\n");
        return;
    }
    dprintf(STDERR_FILENO, "\n(in %s", adapter::nameOf(call));
    if (callback == VICTIM || callback == UPDATE || callback == MISS) {
        dprintf(STDERR_FILENO, " with cpu %d, set %d, type %d", int(call.core), int(call.set), int(call.type));
    }
    if (callback == UPDATE) dprintf(STDERR_FILENO, ", way %d, hit %d", int(call.way), int(call.hit));
    dprintf(STDERR_FILENO, ", at cycle %lld)\n", static_cast<long long>(call.cycle));
}

static void onSignal(int number, siginfo_t *info, void *context) {
    if (currentCall) {
        describe(*currentCall);
    } else if (earlier[number].sa_flags & SA_SIGINFO) {
        // Not this entry's: the handler of another, or Node's for WebAssembly.
        return earlier[number].sa_sigaction(number, info, context);
    }
    signal(number, SIG_DFL);
    raise(number);
}

__attribute__((constructor)) static void watchSignals() {
    stack_t stack = {};
    stack.ss_sp = handlerStack;
    stack.ss_size = sizeof handlerStack;
    sigaltstack(&stack, nullptr);
    struct sigaction action = {};
    action.sa_sigaction = onSignal;
    action.sa_flags = SA_SIGINFO | SA_ONSTACK;
    for (int number : SIGNALS) sigaction(number, &action, &earlier[number]);
}

}  // namespace cachecup
