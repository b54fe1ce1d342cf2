// What the bridge asks of an adapter. A library is linked with one file of ../adapters, which defines all of this
// and tells the policy things as the policy's interface promises, on either machine.
#pragma once

#include "call.h"

namespace cachecup {

enum Trait { TAKES_DETAILS = 1, HEARS_MISSES = 2 };

namespace adapter {

// For crash reports, the interface's name for the function that this call is in.
const char *nameOf(const Call &call);

// Makes the lines that the policy reads, and calls none of the policy's code. Returns its traits.
uint32_t open();

// Makes any callback but CLOSE. Returns the way, if the call is for a victim.
uint32_t deliver(const Call &call);

// Until the next `deliver`, the policy's state may be read and changed from outside.
void pause();

// Whether the policy has changed any field of a line that is not its own. It needs `setup.watchesLines`.
bool hasWrittenToLines();

}  // namespace adapter
}  // namespace cachecup
