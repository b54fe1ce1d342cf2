// Small helpers of the `functions` and `class` interfaces.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace champsim {

template <typename Enum>
constexpr std::underlying_type_t<Enum> to_underlying(Enum value) {
    return static_cast<std::underlying_type_t<Enum>>(value);
}

namespace data {

// A number of bits, or a bit's position.
enum class bits : uint64_t {};

constexpr bits operator+(bits one, bits other) { return bits{to_underlying(one) + to_underlying(other)}; }
constexpr bits operator-(bits one, bits other) { return bits{to_underlying(one) - to_underlying(other)}; }

namespace data_literals {
constexpr bits operator""_b(unsigned long long count) { return bits{count}; }
}  // namespace data_literals

}  // namespace data

namespace msl {

// Rounds down.
template <typename Integer>
constexpr std::make_unsigned_t<Integer> lg2(Integer value) {
    std::make_unsigned_t<Integer> logarithm = 0;
    for (auto rest = static_cast<uint64_t>(value); rest > 1; rest >>= 1) logarithm++;
    return logarithm;
}

// Ones from bit `low` up to, but not including, bit `high`.
constexpr uint64_t bitmask(std::size_t high, std::size_t low = 0) {
    return high <= low ? 0 : ~uint64_t{0} >> (64 - (high > 64 ? 64 : high) + low) << low;
}

constexpr uint64_t bitmask(data::bits high, data::bits low = {}) { return bitmask(to_underlying(high), to_underlying(low)); }

}  // namespace msl

using msl::bitmask;
using msl::lg2;

}  // namespace champsim
