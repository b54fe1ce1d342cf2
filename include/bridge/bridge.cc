// The native side of the bridge. A call from JavaScript costs more than most callbacks do, so updates wait in shared
// memory until an answer is needed, and the adapter keeps the lines that the policy reads from those updates alone.
#include <stdio.h>
#include <stdlib.h>

#include <iostream>
#include <sstream>

#include "adapter.h"

extern "C" {
extern void *__dso_handle;
void __cxa_finalize(void *library);
}

namespace cachecup {

Setup setup;
const Call *volatile currentCall;

static const double *queue;

// So that what the policy printed before a crash is not lost.
__attribute__((constructor)) static void printByLines() { setvbuf(stdout, nullptr, _IOLBF, 0); }

extern "C" uint32_t cachecup_attach(const double *calls, const Setup *run) {
    queue = calls;
    setup = *run;
    srand(whole(setup.seed));
    return adapter::open();
}

// Makes the calls that wait in the queue's first `length` numbers. Returns the victim, if the last asked for one.
extern "C" uint32_t cachecup_call(uint32_t length) noexcept {
    const size_t stride = sizeof(Call) / sizeof(double) + whole(setup.cores);
    uint32_t way = 0;
    for (const double *next = queue; next < queue + length; next += stride) {
        const Call &call = *reinterpret_cast<const Call *>(next);
        currentCall = &call;
        // The destructors run now and not at exit, so that a fault which only they meet still fails the run.
        if (call.callback == CLOSE) __cxa_finalize(&__dso_handle);
        else way = adapter::deliver(call);
    }
    currentCall = nullptr;
    return way;
}

extern "C" void cachecup_flush() {
    adapter::pause();
    std::cout.flush();
    fflush(stdout);
}

extern "C" bool cachecup_has_written_to_lines() { return setup.watchesLines && adapter::hasWrittenToLines(); }

// The kit shares `cout` with the entry, so a precision that the entry sets shows in the kit's own lines.
extern "C" const char *cachecup_format(double value) {
    static char text[400];
    std::ostringstream stream;
    stream.copyfmt(std::cout);
    stream.width(0);
    stream << value;
    snprintf(text, sizeof text, "%s", stream.str().c_str());
    return text;
}

}  // namespace cachecup
