// The lines that a policy reads, which its adapter keeps.
#pragma once

#include <string.h>

#include "../bridge/adapter.h"

namespace cachecup {

// Many policies read 16 lines, however many ways the config has.
const size_t SPARE_LINES = 16;

template <typename Block>
class Lines {
  public:
    static size_t count() { return whole(setup.sets) * whole(setup.ways); }

    static Block *allocate() { return static_cast<Block *>(allocateUnwatched((count() + SPARE_LINES) * sizeof(Block))); }

    void show(Block *blocks) {
        shown = blocks;
        ways = whole(setup.ways);
        if (setup.watchesLines) hidden = static_cast<Block *>(memcpy(static_cast<void *>(allocate()), shown, bytes()));
    }

    Block *setOf(const Call &call) const { return shown + whole(call.set) * ways; }

    Block &lineOf(const Call &call) const { return setOf(call)[whole(call.way)]; }

    bool isBypass(const Call &call) const { return whole(call.way) == ways; }

    // The lowest invalid way of the call's set, or the number of ways.
    uint32_t firstInvalid(const Call &call) const {
        const Block *set = setOf(call);
        if (set[ways - 1].valid) return ways;
        uint32_t way = 0;
        while (set[way].valid) way++;
        return way;
    }

    template <typename Change>
    void change(const Call &call, Change apply) {
        Block &line = lineOf(call);
        apply(line);
        if (hidden) apply(hidden[&line - shown]);
    }

    bool differ() const { return memcmp(shown, hidden, bytes()) != 0; }

  protected:
    Block *shown = nullptr;
    Block *hidden = nullptr;  // a copy that the policy never sees, which shows whether it wrote to its own
    size_t ways = 0;

    static size_t bytes() { return count() * sizeof(Block); }
};

// In the build that is measured, an array with a place for each line's `lru`. See lru-state.cc.
uint32_t *watchedLru() __attribute__((weak));

// Lines whose field `lru` is the policy's own state.
template <typename Block>
class LinesWithLru : public Lines<Block> {
  public:
    void pause() {
        if (!watchedLru || isPaused) return;
        uint32_t *watched = watchedLru();
        for (size_t place = 0; place < this->count(); place++) watched[place] = this->shown[place].lru;
        isPaused = true;
    }

    void resume() {
        if (!isPaused) return;
        const uint32_t *watched = watchedLru();
        for (size_t place = 0; place < this->count(); place++) this->shown[place].lru = watched[place];
        isPaused = false;
    }

    bool differ() {
        for (size_t place = 0; place < this->count(); place++) this->hidden[place].lru = this->shown[place].lru;
        return Lines<Block>::differ();
    }

  private:
    bool isPaused = false;
};

}  // namespace cachecup
