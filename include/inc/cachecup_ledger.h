// Tables whose widths are checked, so that a C++ policy's storage is computed and not declared. A policy whose only
// changing state is in them needs no manifest, and its verdict is "verified".
//
// This file stands alone, in C++11. Hand it in with an entry: it also compiles in the CRC-2 kit and in ChampSim.
#ifndef CACHECUP_LEDGER_H
#define CACHECUP_LEDGER_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include <type_traits>

namespace ledger {

// A line of the ledger, as cachecup reads it. Rows and their cells last until the program ends.
struct Row {
    enum Kind : uint64_t { UNSIGNED, SIGNED, STATISTIC };
    Row *earlier;
    void *cells;
    uint64_t entries, bits, cellBytes;
    Kind kind;
    char name[64];
};

// The latest row.
extern "C" __attribute__((used)) inline Row **cachecup_ledger_1() {
    static Row *latest;
    return &latest;
}

inline Row *addRow(const char *name, uint64_t entries, uint64_t bits, uint64_t cellBytes, Row::Kind kind) {
    Row *row = new Row{*cachecup_ledger_1(), calloc(entries ? entries : 1, cellBytes), entries, bits, cellBytes, kind, {}};
    snprintf(row->name, sizeof row->name, "%s", name);
    return *cachecup_ledger_1() = row;
}

// An array of whole numbers of 1 to 64 bits. A bad index, or a value that does not fit, stops the run.
template <unsigned Bits, bool IsSigned = false>
class Table {
    static_assert(Bits >= 1 && Bits <= 64, "a table is 1 to 64 bits wide");
    template <bool Condition, typename Then, typename Else>
    using If = typename std::conditional<Condition, Then, Else>::type;
    using Raw = If<Bits <= 8, uint8_t, If<Bits <= 16, uint16_t, If<Bits <= 32, uint32_t, uint64_t>>>;
    using Cell = If<IsSigned, typename std::make_signed<Raw>::type, Raw>;
    using Wide = If<IsSigned, int64_t, uint64_t>;

  public:
    using Value = If<Bits <= 31, int, Wide>;

    static constexpr Value max() { return Value((~uint64_t(0) >> (64 - Bits)) >> IsSigned); }
    static constexpr Value min() { return IsSigned ? Value(~max()) : 0; }

    Table() = default;
    Table(const char *name, uint64_t entries, Wide initial = 0) { declare(name, entries, initial); }
    Table(Table &&) = default;
    Table &operator=(Table &&) = default;

    // Gives the table its size, and charges for it. Call it before the first access to the cache.
    void declare(const char *name, uint64_t entries, Wide initial = 0) {
        row = addRow(name, entries, Bits, sizeof(Cell), IsSigned ? Row::SIGNED : Row::UNSIGNED);
        cells = static_cast<Cell *>(row->cells);
        count = entries;
        for (uint64_t index = 0; index < entries; index++) set(index, initial);
    }

    uint64_t entries() const { return count; }

    Value get(uint64_t index) const { return cellAt(index); }

    Value operator[](uint64_t index) const { return get(index); }

    void set(uint64_t index, Wide value) {
        Cell &cell = cellAt(index);
        if (uint64_t(value) - uint64_t(min()) > uint64_t(max()) - uint64_t(min())) failValue(value);
        cell = Cell(value);
    }

    // Both return what the entry then holds.
    Value add(uint64_t index, int64_t amount) {
        set(index, Wide(uint64_t(get(index)) + uint64_t(amount)));
        return get(index);
    }

    Value addSaturating(uint64_t index, int64_t amount) {
        const uint64_t now = uint64_t(get(index));
        if (amount >= 0 ? uint64_t(amount) <= uint64_t(max()) - now : -uint64_t(amount) <= now - uint64_t(min())) {
            return add(index, amount);
        }
        set(index, amount >= 0 ? max() : min());
        return get(index);
    }

    // The lowest of the `length` entries from `start` that holds `value`, counted from `start`; or -1.
    int find(Value value, uint64_t start, int length) const {
        for (int place = 0; place < length; place++)
            if (get(start + uint64_t(place)) == value) return place;
        return -1;
    }

  private:
    const Row *row = nullptr;
    Cell *cells = nullptr;
    uint64_t count = 0;

    Cell &cellAt(uint64_t index) const {
        if (index >= count) failIndex(index);
        return cells[index];
    }

    [[noreturn]] void failIndex(uint64_t index) const {
        if (!row) fprintf(stderr, "A table is used before declare() has given it a size.\n");
        else fprintf(stderr, "Table \"%s\" has %llu entries, so index %lld is out of range.\n", row->name,
                     static_cast<unsigned long long>(count), static_cast<long long>(index));
        abort();
    }

    [[noreturn]] void failValue(Wide value) const {
        fprintf(stderr, "Table \"%s\" holds %u bits, so %lld does not fit. Mask the value, widen the table or use addSaturating.\n",
                row->name, Bits, static_cast<long long>(value));
        abort();
    }
};

// Two's complement.
template <unsigned Bits>
using SignedTable = Table<Bits, true>;

// A count that is free of charge. Read it only to print it: no decision may depend on it.
class Statistic {
  public:
    explicit Statistic(const char *name) : count(static_cast<uint64_t *>(addRow(name, 1, 64, 8, Row::STATISTIC)->cells)) {}

    void add(uint64_t amount = 1) { *count += amount; }

    uint64_t value() const { return *count; }

  private:
    uint64_t *count;
};

}  // namespace ledger

#endif
