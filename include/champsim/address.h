// Addresses of the `class` interface, and slices of them. None converts to or from a number unasked.
#pragma once

#include <ostream>

#include "bits.h"

namespace champsim {

// The bits from `lower` up to, but not including, `upper`.
template <data::bits Upper, data::bits Lower>
struct static_extent {
    static constexpr data::bits upper = Upper, lower = Lower;
};

struct dynamic_extent {
    data::bits upper{64}, lower{0};

    constexpr dynamic_extent() = default;
    constexpr dynamic_extent(data::bits high, data::bits low) : upper(high), lower(low) {}
    constexpr dynamic_extent(data::bits low, std::size_t size) : upper(low + data::bits{size}), lower(low) {}
};

template <typename Extent>
class address_slice : Extent {
    template <typename> friend class address_slice;

    uint64_t value = 0;  // shifted down to bit 0

    constexpr uint64_t inPlace() const { return value << to_underlying(this->lower); }

  public:
    using difference_type = int64_t;

    constexpr address_slice() = default;
    constexpr explicit address_slice(uint64_t number) : address_slice(Extent{}, number) {}
    constexpr address_slice(Extent extent, uint64_t number)
        : Extent(extent), value(number & bitmask(extent.upper - extent.lower)) {}

    // Each bit keeps its place in the address.
    template <typename Other>
    constexpr explicit address_slice(address_slice<Other> other) : address_slice(Extent{}, other) {}
    template <typename Other>
    constexpr address_slice(Extent extent, address_slice<Other> other)
        : address_slice(extent, extent.lower < data::bits{64} ? other.inPlace() >> to_underlying(extent.lower) : 0) {}

    template <typename Number>
    constexpr Number to() const { return static_cast<Number>(value); }

    // Positions count from this slice's lowest bit.
    constexpr auto slice(dynamic_extent part) const {
        return address_slice<dynamic_extent>{{this->lower + part.upper, this->lower + part.lower}, *this};
    }
    constexpr auto slice_upper(data::bits from) const { return slice({this->upper - this->lower, from}); }
    constexpr auto slice_lower(data::bits below) const { return slice({below, data::bits{0}}); }

    template <data::bits Upper, data::bits Lower>
    constexpr auto slice() const {
        if constexpr (std::is_empty_v<Extent>) {
            return address_slice<static_extent<Extent::lower + Upper, Extent::lower + Lower>>{*this};
        } else {
            return slice({Upper, Lower});
        }
    }
    template <data::bits From>
    constexpr auto slice_upper() const {
        if constexpr (std::is_empty_v<Extent>) return slice<Extent::upper - Extent::lower, From>();
        else return slice_upper(From);
    }
    template <data::bits Below>
    constexpr auto slice_lower() const { return slice<Below, data::bits{0}>(); }

    constexpr address_slice operator+(difference_type step) const { return {static_cast<Extent>(*this), value + step}; }
    constexpr address_slice operator-(difference_type step) const { return *this + -step; }
    constexpr address_slice &operator+=(difference_type step) { return *this = *this + step; }
    constexpr address_slice &operator-=(difference_type step) { return *this = *this - step; }
    constexpr address_slice &operator++() { return *this += 1; }
    constexpr address_slice &operator--() { return *this -= 1; }

    constexpr bool operator==(address_slice other) const { return value == other.value; }
    constexpr bool operator!=(address_slice other) const { return value != other.value; }
    constexpr bool operator<(address_slice other) const { return value < other.value; }
    constexpr bool operator<=(address_slice other) const { return value <= other.value; }
    constexpr bool operator>(address_slice other) const { return value > other.value; }
    constexpr bool operator>=(address_slice other) const { return value >= other.value; }

    friend std::ostream &operator<<(std::ostream &stream, address_slice slice) {
        const auto flags = stream.flags();
        stream << std::hex << std::showbase << slice.value;
        stream.flags(flags);
        return stream;
    }
};

template <uint64_t Upper, uint64_t Lower>
using fixed_slice = address_slice<static_extent<data::bits{Upper}, data::bits{Lower}>>;

using address = fixed_slice<64, 0>;

}  // namespace champsim
