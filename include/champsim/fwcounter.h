// Saturating counters of a fixed width.
#pragma once

#include <cstddef>
#include <type_traits>

namespace champsim::msl {

template <long long Least, long long Most>
class saturating_counter {
    template <typename Number>
    using if_number = std::enable_if_t<std::is_arithmetic_v<Number> || std::is_enum_v<Number>>;

    long long count = 0;

  public:
    using value_type = long long;
    static constexpr value_type minimum = Least, maximum = Most;

    constexpr saturating_counter() = default;

    template <typename Number, typename = if_number<Number>>
    constexpr explicit saturating_counter(Number number) {
        *this = number;
    }

    template <typename Number, typename = if_number<Number>>
    constexpr saturating_counter &operator=(Number number) {
        const auto wanted = static_cast<value_type>(number);
        count = wanted < Least ? Least : wanted > Most ? Most : wanted;
        return *this;
    }

    constexpr value_type value() const { return count; }
    constexpr bool is_max() const { return count == Most; }
    constexpr bool is_min() const { return count == Least; }

    constexpr saturating_counter &operator++() { return *this += 1; }
    constexpr saturating_counter &operator--() { return *this -= 1; }
    constexpr saturating_counter operator++(int) { return stepped(1); }
    constexpr saturating_counter operator--(int) { return stepped(-1); }

#define CACHECUP_ARITHMETIC(op)                                                                             \
    constexpr saturating_counter &operator op##=(value_type other) { return *this = count op other; }       \
    constexpr saturating_counter &operator op##=(saturating_counter other) { return *this op##= other.count; } \
    constexpr saturating_counter operator op(value_type other) const { return saturating_counter{count op other}; } \
    constexpr saturating_counter operator op(saturating_counter other) const { return *this op other.count; }
    CACHECUP_ARITHMETIC(+)
    CACHECUP_ARITHMETIC(-)
    CACHECUP_ARITHMETIC(*)
    CACHECUP_ARITHMETIC(/)
#undef CACHECUP_ARITHMETIC

#define CACHECUP_COMPARISON(op)                                                                                  \
    friend constexpr bool operator op(saturating_counter one, saturating_counter other) { return one.count op other.count; } \
    friend constexpr bool operator op(saturating_counter one, value_type other) { return one.count op other; }   \
    friend constexpr bool operator op(value_type one, saturating_counter other) { return one op other.count; }
    CACHECUP_COMPARISON(==)
    CACHECUP_COMPARISON(!=)
    CACHECUP_COMPARISON(<)
    CACHECUP_COMPARISON(<=)
    CACHECUP_COMPARISON(>)
    CACHECUP_COMPARISON(>=)
#undef CACHECUP_COMPARISON

  private:
    constexpr saturating_counter stepped(int step) {
        const saturating_counter before = *this;
        *this += step;
        return before;
    }
};

template <std::size_t Width>
using fwcounter = saturating_counter<0, (1LL << Width) - 1>;

template <std::size_t Width>
using sfwcounter = saturating_counter<-(1LL << (Width - 1)), (1LL << (Width - 1)) - 1>;

}  // namespace champsim::msl
