// Matches a class's callbacks by what they can be called with, as ChampSim does. One that fits no form is skipped.
// This comes before the policy's text, out of reach of its macros; CACHECUP_ADAPT comes after it.
#pragma once

#include <type_traits>

#include "../champsim/class-cache.h"

namespace cachecup {

struct Arguments {
    uint32_t cpu;
    long set, way;
    champsim::address address, ip, victim;
    access_type type;
    bool hit;
};

// The policy's object, and its callbacks in one form each.
struct Module {
    void *object;
    void (*initialize)(void *);
    long (*victim)(void *, const Arguments &, uint64_t id, const champsim::cache_block *);
    void (*update)(void *, const Arguments &);
    void (*fill)(void *, const Arguments &);
    void (*finish)(void *);
};

// Which callbacks fit. It is text, so that forms.ts can find it in the library without running any of the policy.
struct Forms {
    char mark[16];
    char initialize, victim, update, fill, finish;

    bool hasFill() const { return fill == 'y'; }
};

namespace forms {

// What a callback gives if no form fits.
struct Skipped {};

// Of the overloads that can be called, the one with the highest rank is chosen.
template <int Height> struct Rank : Rank<Height - 1> {};
template <> struct Rank<0> {};
using Best = Rank<4>;

using Blocks = const champsim::cache_block *;

constexpr uint64_t plain(champsim::address value) { return value.to<uint64_t>(); }
constexpr unsigned plain(access_type type) { return static_cast<unsigned>(type); }

#define CACHECUP_FORM(name, rank, call)                                                          \
    template <typename Policy>                                                                   \
    auto name(Rank<rank>, Policy &policy, const Arguments &a = {}, uint64_t id = 0, Blocks blocks = nullptr) \
        ->decltype(call) {                                                                       \
        return call;                                                                             \
    }

CACHECUP_FORM(initialize, 1, policy.initialize_replacement())
CACHECUP_FORM(initialize, 0, Skipped{})

CACHECUP_FORM(victim, 3, long(policy.find_victim(a.cpu, id, a.set, blocks, a.ip, a.address, a.type)))
CACHECUP_FORM(victim, 2, long(policy.find_victim(a.cpu, id, a.set, blocks, a.ip, a.address, plain(a.type))))
CACHECUP_FORM(victim, 1, long(policy.find_victim(a.cpu, id, a.set, blocks, plain(a.ip), plain(a.address), plain(a.type))))
CACHECUP_FORM(victim, 0, Skipped{})

CACHECUP_FORM(update, 4, policy.update_replacement_state(a.cpu, a.set, a.way, a.address, a.ip, a.victim, a.type, a.hit))
CACHECUP_FORM(update, 3, policy.update_replacement_state(a.cpu, a.set, a.way, a.address, a.ip, a.type, a.hit))
CACHECUP_FORM(update, 2,
              policy.update_replacement_state(a.cpu, a.set, a.way, a.address, a.ip, a.victim, plain(a.type), a.hit))
CACHECUP_FORM(update, 1,
              policy.update_replacement_state(a.cpu, a.set, a.way, plain(a.address), plain(a.ip), plain(a.victim),
                                              plain(a.type), a.hit))
CACHECUP_FORM(update, 0, Skipped{})

CACHECUP_FORM(fill, 1, policy.replacement_cache_fill(a.cpu, a.set, a.way, a.address, a.ip, a.victim, a.type))
CACHECUP_FORM(fill, 0, Skipped{})

CACHECUP_FORM(finish, 1, policy.replacement_final_stats())
CACHECUP_FORM(finish, 0, Skipped{})

#undef CACHECUP_FORM

template <typename Result>
constexpr char FITS = std::is_same<Result, Skipped>::value ? 'n' : 'y';

constexpr long wayOf(long way) { return way; }
constexpr long wayOf(Skipped) { return 0; }

}  // namespace forms

template <typename Policy>
constexpr Forms formsOf() {
    using forms::Best, forms::FITS;
    return {"cachecup forms:",
            FITS<decltype(forms::initialize(Best{}, std::declval<Policy &>()))>,
            FITS<decltype(forms::victim(Best{}, std::declval<Policy &>()))>,
            FITS<decltype(forms::update(Best{}, std::declval<Policy &>()))>,
            FITS<decltype(forms::fill(Best{}, std::declval<Policy &>()))>,
            FITS<decltype(forms::finish(Best{}, std::declval<Policy &>()))>};
}

template <typename Policy>
Module moduleOf(Policy &policy) {
    using forms::Best;
    return {&policy,
            [](void *object) { forms::initialize(Best{}, *static_cast<Policy *>(object)); },
            [](void *object, const Arguments &a, uint64_t id, forms::Blocks blocks) {
                return forms::wayOf(forms::victim(Best{}, *static_cast<Policy *>(object), a, id, blocks));
            },
            [](void *object, const Arguments &a) { forms::update(Best{}, *static_cast<Policy *>(object), a); },
            [](void *object, const Arguments &a) { forms::fill(Best{}, *static_cast<Policy *>(object), a); },
            [](void *object) { forms::finish(Best{}, *static_cast<Policy *>(object)); }};
}

}  // namespace cachecup

extern "C" const cachecup::Forms cachecup_forms;

// Constructs the object. It is a typed static of the class's own name, so that the budget can name its members.
cachecup::Module cachecup_state(CACHE *cache);

#define CACHECUP_ADAPT(name)                                                     \
    const cachecup::Forms cachecup_forms = cachecup::formsOf<class ::name>();    \
    cachecup::Module cachecup_state(CACHE *cachecup_cache) {                     \
        static class ::name name(cachecup_cache);                                \
        return cachecup::moduleOf(name);                                         \
    }
