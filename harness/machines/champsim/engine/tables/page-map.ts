import { ahead, allocate, allocateRows } from '../../../shared/engine/storage';

const FIRST_BITS = 14;

@unmanaged
export class Mapping {
  /** 0 in an empty place. */
  key: u64;
  page: u32;
}

/** A hash table from keys other than 0 to physical pages. It doubles when three quarters full. */
@unmanaged
export class PageMap {
  private places: Mapping;
  private bits: i32;
  private count: i32;

  static create(): PageMap {
    const map = allocate<PageMap>(offsetof<PageMap>());
    map.bits = FIRST_BITS;
    map.places = allocateRows<Mapping>(1 << FIRST_BITS);
    return map;
  }

  find(key: u64): Mapping | null {
    const place = this.placeFor(key);
    return place.key === key ? place : null;
  }

  add(key: u64, page: u32): void {
    if (++this.count > 3 << (this.bits - 2)) this.grow();
    this.write(key, page);
  }

  private write(key: u64, page: u32): void {
    const place = this.placeFor(key);
    place.key = key;
    place.page = page;
  }

  private placeFor(key: u64): Mapping {
    const mask = (1 << this.bits) - 1;
    let index = i32((key * 0x9e3779b97f4a7c15) >> (64 - this.bits));
    while (ahead(this.places, index).key !== key && ahead(this.places, index).key !== 0) index = (index + 1) & mask;
    return ahead(this.places, index);
  }

  private grow(): void {
    const old = this.places;
    const length = 1 << this.bits++;
    this.places = allocateRows<Mapping>(2 * length);
    for (let index = 0; index < length; index++) {
      const mapping = ahead(old, index);
      if (mapping.key !== 0) this.write(mapping.key, mapping.page);
    }
  }
}
