// Laurel, as a CRC-2 entry for configs 1 to 4. It makes the same decisions as the built-in, laurel.ts.
//
// Each line has a class, mostly the pc that last touched it, and an age. The cache counts the hits and the time spent in
// each class and age, and evicts the line with the least still to earn for the time that it would hold its way.
#include <initializer_list>

#include "../inc/champsim_crc2.h"
#include "cachecup_ledger.h"

namespace {

const int WAYS = 16, AGES = 8, CLASSES = 16, STATES = CLASSES * AGES;
int cores, sets;

// What lines have earned in each state, and the rank that follows from it.
namespace yields {

const int TICKS_AT_AGE[AGES] = {1, 2, 4, 8, 16, 32, 64, 128};
const int HIT = 16;            // hits are counted in sixteenths
const int OTHER_WORTH = 3;     // of an RFO's or a prefetch's hit, for which the core seldom waits
const int64_t ONE = 1 << 16;   // of a rate
const int PRIOR_TICKS = 32, OPTIMISM = 3, INHERITED_TICKS = 64, FADE = 32;

typedef ledger::Table<24> Counts;
Counts ticks, earnings, hits;
ledger::Table<20> ranks;

// The prior grows with age, so an age that no line has reached looks good, and some are kept until they reach it.
int64_t rate(const Counts &counts, int state) {
    const int prior = (OPTIMISM << (state % AGES)) >> 2;
    const int64_t exact = (counts[state] + prior) * (ONE / HIT) / (ticks[state] + PRIOR_TICKS);
    return exact < ranks.max() ? exact : ranks.max();
}

// The most that a line can earn a tick, over every age up to which it might be kept.
int64_t bestRate(const int64_t *earning, const int64_t *leaving, int from) {
    int64_t staying = ONE, earned = 0, time = 0, best = 0;
    for (int age = from; age < AGES; age++) {
        const int span = TICKS_AT_AGE[age] * (age == from ? 2 : 3);  // in quarter ticks
        staying = staying * 4 * ONE / (4 * ONE + leaving[age] * span);
        earned += staying * span * earning[age];
        time += staying * span;
        if (earned / time > best) best = earned / time;
    }
    return best;
}

void review() {
    for (int first = 0; first < cores * STATES; first += AGES) {
        int64_t earning[AGES], leaving[AGES];
        for (int age = 0; age < AGES; age++) {
            earning[age] = rate(earnings, first + age);
            leaving[age] = rate(hits, first + age);
        }
        for (int age = 0; age < AGES; age++) {
            ranks.set(first + age, bestRate(earning, leaving, age));
            for (Counts *table : {&ticks, &earnings, &hits}) table->add(first + age, -((table->get(first + age) + FADE - 1) / FADE));
        }
    }
}

void inherit(int newClass, int parent) {
    for (int age = 0; age < AGES; age++) {
        const int spent = ticks[parent * AGES + age] > INHERITED_TICKS ? ticks[parent * AGES + age] : INHERITED_TICKS;
        for (Counts *table : {&ticks, &earnings, &hits})
            table->set(newClass * AGES + age, int64_t(table->get(parent * AGES + age)) * INHERITED_TICKS / spent);
    }
}

void declare() {
    ticks.declare("ticks spent", cores * STATES);
    earnings.declare("hits earned", cores * STATES);
    hits.declare("hits", cores * STATES);
    ranks.declare("rank", cores * STATES);
    review();
}

}  // namespace yields

// Gives each core's busiest pcs a class each. A frequent-items count finds those that lack one.
namespace classifier {

enum { WRITTEN_BACK, MISSED, HIT_BEFORE, FIRST_TRACKED };
const int TRACKED = CLASSES - FIRST_TRACKED, CANDIDATES = 8, LEAST_VOTES = 8;

ledger::Table<16> signatures, uses, candidates;
ledger::Table<14> votes;
ledger::Table<1> didHit;

uint32_t mix(uint32_t value) {
    value = (value ^ value >> 16) * 0x85ebca6b;
    value = (value ^ value >> 13) * 0xc2b2ae35;
    return value ^ value >> 16;
}

// Never 0, which marks an empty entry.
int signatureOf(uint64_t pc, uint32_t type) {
    return (mix(uint32_t(pc) ^ mix(pc >> 32)) & 0x3fff) << 2 | (type == PREFETCH ? 3 : 1);
}

int classOf(int core, uint64_t pc, uint32_t type, bool hit) {
    if (type == WRITEBACK) return WRITTEN_BACK;
    const int slot = signatures.find(signatureOf(pc, type), core * TRACKED, TRACKED);
    return slot >= 0 ? FIRST_TRACKED + slot : hit ? HIT_BEFORE : MISSED;
}

void vote(int core, int signature, bool hit) {
    const int first = core * CANDIDATES, known = candidates.find(signature, first, CANDIDATES);
    const int place = known >= 0 ? known : votes.find(0, first, CANDIDATES);
    if (place < 0) {
        for (int entry = first; entry < first + CANDIDATES; entry++) votes.add(entry, -1);
        return;
    }
    if (known < 0) {
        candidates.set(first + place, signature);
        didHit.set(first + place, hit);
    }
    votes.addSaturating(first + place, 1);
}

int observe(int core, uint64_t pc, uint32_t type, bool hit) {
    const int found = classOf(core, pc, type, hit);
    if (found >= FIRST_TRACKED) uses.addSaturating(core * TRACKED + found - FIRST_TRACKED, 1);
    else if (found != WRITTEN_BACK) vote(core, signatureOf(pc, type), hit);
    return found;
}

// A candidate takes over the least used class if it is twice as busy.
void review() {
    for (int entry = 0; entry < cores * CANDIDATES; entry++) {
        const int core = entry / CANDIDATES, claim = 4 * votes[entry];  // `uses` holds several epochs' worth
        int idlest = core * TRACKED;
        for (int slot = idlest; slot < (core + 1) * TRACKED; slot++)
            if (uses[slot] < uses[idlest]) idlest = slot;
        if (votes[entry] > LEAST_VOTES && claim > 2 * uses[idlest]) {
            signatures.set(idlest, candidates[entry]);
            uses.set(idlest, claim);
            yields::inherit(core * CLASSES + FIRST_TRACKED + idlest % TRACKED, core * CLASSES + MISSED + didHit[entry]);
        }
        votes.set(entry, 0);
        candidates.set(entry, 0);
    }
    for (int slot = 0; slot < cores * TRACKED; slot++) uses.add(slot, -(uses[slot] >> 3));
}

void declare() {
    signatures.declare("tracked pc", cores * TRACKED);
    uses.declare("uses of the class", cores * TRACKED);
    candidates.declare("candidate pc", cores * CANDIDATES);
    votes.declare("votes", cores * CANDIDATES);
    didHit.declare("candidate hit", cores * CANDIDATES);
}

}  // namespace classifier

const int MARGIN = 4;          // eighths by which a new line must outrank the victim
const int TRIAL_PERIOD = 256;  // so seldom, a line that should bypass goes in

ledger::Table<7> states;
ledger::Table<7> setMisses;
ledger::Table<13> epochMisses;
ledger::Table<1> isWaiting;

// A set's clock is its misses. Each charges every line for a tick, and older lines age ever more seldom.
void tick(uint32_t set, const BLOCK *lines) {
    const int count = setMisses[set];
    setMisses.set(set, (count + 1) & setMisses.max());
    for (int way = 0; way < WAYS && lines[way].valid; way++) {
        const int state = states[set * WAYS + way], age = state % AGES;
        yields::ticks.addSaturating(lines[way].cpu * STATES + state, 1);
        if (age < AGES - 1 && count % yields::TICKS_AT_AGE[age] == 0) states.set(set * WAYS + way, state + 1);
    }
}

}  // namespace

void InitReplacementState() {
    const uint64_t config = get_config_number();
    cores = config == 3 || config == 4 ? 4 : 1;
    sets = config <= 2 ? 2048 : 8192;
    states.declare("class and age", sets * WAYS);
    setMisses.declare("misses in the set", sets);
    epochMisses.declare("misses in the epoch", 1);
    isWaiting.declare("an install is blocked", 1);
    yields::declare();
    classifier::declare();
}

uint32_t GetVictimInSet(uint32_t core, uint32_t set, const BLOCK *lines, uint64_t pc, uint64_t, uint32_t type) {
    if (!isWaiting[0]) tick(set, lines);  // a blocked install asks again in every cycle
    isWaiting.set(0, 1);
    int poorest = 0, lowest = yields::ranks.max() + 1;
    for (int way = 0; way < WAYS; way++) {
        if (!lines[way].valid) return way;
        const int rank = yields::ranks[lines[way].cpu * STATES + states[set * WAYS + way]];
        if (rank < lowest) poorest = way, lowest = rank;
    }
    if (type == WRITEBACK || epochMisses[0] % TRIAL_PERIOD == 0) return poorest;
    const int rank = yields::ranks[core * STATES + classifier::classOf(core, pc, type, false) * AGES];
    return 8 * rank > (8 + MARGIN) * lowest ? poorest : WAYS;
}

void UpdateReplacementState(uint32_t core, uint32_t set, uint32_t way, uint64_t, uint64_t pc, uint64_t, uint32_t type,
                            uint8_t hit) {
    if (hit && type == WRITEBACK) return;  // it saves no read, and says nothing of the line's next use
    if (hit) {
        const int state = core * STATES + states[set * WAYS + way];
        yields::earnings.addSaturating(state, type == LOAD ? yields::HIT : yields::OTHER_WORTH);
        yields::hits.addSaturating(state, yields::HIT);
    }
    const int newClass = classifier::observe(core, pc, type, hit);
    if (way < WAYS) states.set(set * WAYS + way, newClass * AGES);
    if (hit) return;
    isWaiting.set(0, 0);
    epochMisses.set(0, (epochMisses[0] + 1) % sets);
    if (epochMisses[0] != 0) return;
    classifier::review();
    yields::review();
}

void PrintStats_Heartbeat() {}
void PrintStats() {}
