import { ahead, allocate, allocateRows } from '../../../shared/engine/storage';

/** Sixteen ways are searched at once. */
const LANES = 16;
/** A tag is seven bits of the key's hash under this mark. An empty way has 0. */
const TAG_MARK = 128;
/** What the lanes past the last way hold: a tag that nothing has, and an age that nothing reaches. */
const SPARE_TAG = 1;
const SPARE_AGE = 255;

@unmanaged
export class Row {
  key: u64;
  way: u8;
}

/**
 * Rows in sets, found by key. Each set has a header with a tag and an age for each way, a byte each. The ages order the
 * ways from the most recent, unless the owner keeps values of its own there.
 */
@unmanaged
export class SetTable<R extends Row> {
  ways: i32;
  private setMask: i32;
  /** The ways, rounded up to whole vectors. */
  private width: usize;
  private headers: usize;
  private rows: R;

  static create<R extends Row>(sets: i32, ways: i32): SetTable<R> {
    const table = allocate<SetTable<R>>(offsetof<SetTable<R>>());
    table.open(sets, ways);
    return table;
  }

  open(sets: i32, ways: i32): void {
    this.ways = ways;
    this.setMask = sets - 1;
    this.width = (ways + LANES - 1) & -LANES;
    this.headers = allocate<usize>(2 * sets * this.width);
    this.rows = allocateRows<R>(sets * ways);
    for (let set = 0; set < sets; set++) {
      for (let way = 0; way < i32(this.width); way++) {
        store<u8>(this.tagsOf(set) + way, way < ways ? 0 : SPARE_TAG);
        this.setAge(set, way, way < ways ? way : SPARE_AGE);
      }
    }
  }

  get sets(): i32 {
    return this.setMask + 1;
  }

  setOf(key: u64): i32 {
    return i32(key) & this.setMask;
  }

  rowAt(set: i32, way: i32): R {
    return ahead(this.rows, set * this.ways + way);
  }

  /** The lowest way with this key. It does not become the most recent. */
  find(key: u64): R | null {
    const set = this.setOf(key);
    const tags = this.tagsOf(set);
    const tag = i8x16.splat(tagOf(key));
    let first = 0;
    do {
      for (let lanes = lanesEqual(tags + first, tag); lanes !== 0; lanes &= lanes - 1) {
        const row = this.rowAt(set, first + ctz(lanes));
        if (row.key === key) return row;
      }
      first += LANES;
    } while (first < this.ways);
    return null;
  }

  /** Finds the key and makes it the most recent. */
  lookUp(key: u64): R | null {
    const row = this.find(key);
    if (row !== null) this.touch(this.setOf(key), row.way);
    return row;
  }

  /** The key's own row, else an empty one, else the least recent. It becomes the most recent. */
  put(key: u64): R {
    const set = this.setOf(key);
    const found = this.find(key);
    const row = found !== null ? found : this.claim(set, this.leastRecent(set), key);
    this.touch(set, row.way);
    return row;
  }

  /** Gives a way to a key, and leaves the rest of its row as it was. */
  claim(set: i32, way: i32, key: u64): R {
    store<i8>(this.tagsOf(set) + way, tagOf(key));
    const row = this.rowAt(set, way);
    row.key = key;
    row.way = u8(way);
    return row;
  }

  touch(set: i32, way: i32): void {
    let ages = this.agesOf(set);
    const end = ages + this.width;
    const own = v128.load8_splat(ages + way);
    do {
      const others = v128.load(ages);
      v128.store(ages, v128.andnot(i8x16.sub(others, i8x16.lt_u(others, own)), i8x16.eq(others, own)));
      ages += LANES;
    } while (ages < end);
  }

  leastRecent(set: i32): i32 {
    return this.lowestWith(this.agesOf(set), this.ways - 1);
  }

  /** -1 if there is none. */
  lowestEmpty(set: i32): i32 {
    return this.lowestWith(this.tagsOf(set), 0);
  }

  ageOf(set: i32, way: i32): i32 {
    return load<u8>(this.agesOf(set) + way);
  }

  setAge(set: i32, way: i32, age: i32): void {
    store<u8>(this.agesOf(set) + way, age);
  }

  private tagsOf(set: i32): usize {
    return this.headers + 2 * set * this.width;
  }

  private agesOf(set: i32): usize {
    return this.tagsOf(set) + this.width;
  }

  private lowestWith(bytes: usize, value: i32): i32 {
    for (let first = 0; first < this.ways; first += LANES) {
      const lanes = lanesEqual(bytes + first, i8x16.splat(i8(value)));
      if (lanes !== 0) return first + ctz(lanes);
    }
    return -1;
  }
}

function tagOf(key: u64): i8 {
  return i8(((u32(key) * 0x9e3779b1) >> 25) | TAG_MARK);
}

function lanesEqual(bytes: usize, wanted: v128): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(bytes), wanted));
}
