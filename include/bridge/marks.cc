// Notes what a policy does that a judge should hear of. The C++ library's file streams come through here too.
#include <stdio.h>
#include <string.h>
#include <sys/types.h>

#include "call.h"

bool cachecup::hasReadInstructions;

static bool hasOpenedFile;

// std::random_device may open one of these as it is made, though its numbers come from clock.cc.
static const char *noted(const char *path) {
    hasOpenedFile |= path && strcmp(path, "/dev/urandom") != 0 && strcmp(path, "/dev/random") != 0;
    return path;
}

#define WRAP(Result, name, parameters, arguments)                      \
    Result __real_##name parameters, __real_##name##64 parameters;     \
    Result __wrap_##name parameters { return __real_##name arguments; } \
    Result __wrap_##name##64 parameters { return __real_##name##64 arguments; }

extern "C" {

typedef FILE *Stream;
WRAP(Stream, fopen, (const char *path, const char *mode), (noted(path), mode))
WRAP(Stream, freopen, (const char *path, const char *mode, Stream stream), (noted(path), mode, stream))
WRAP(int, open, (const char *path, int flags, mode_t mode), (noted(path), flags, mode))
WRAP(int, openat, (int folder, const char *path, int flags, mode_t mode), (folder, noted(path), flags, mode))
WRAP(int, creat, (const char *path, mode_t mode), (noted(path), mode))

bool cachecup_has_opened_file() { return hasOpenedFile; }

bool cachecup_has_read_instructions() { return cachecup::hasReadInstructions; }

}  // extern "C"
