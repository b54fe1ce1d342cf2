import { Spec } from '../spec';
import { PageMap } from '../tables/page-map';
import { PAGE_BITS } from '../units';
import { freePages } from './free-pages';

export const INDEX_BITS: u64 = 9;

/** Which physical page each core's data and tables are in. */
export namespace pageTables {
  /** Whether the page that was last asked for was new. */
  export let hasFaulted: bool = false;
  let mappings = changetype<PageMap>(0);
  let isDpc4: bool = false;
  /** dpc4's next table page. */
  let spare: u32 = 0;

  export function build(machine: Spec): void {
    freePages.build(machine);
    mappings = PageMap.create();
    isDpc4 = machine.flag('isDpc4');
  }

  export function dataPage(core: i32, address: u64): u32 {
    const key = keyOf(core, 0, address >> PAGE_BITS);
    const known = mappings.find(key);
    hasFaulted = known === null;
    return known !== null ? known.page : map(key, freePages.take());
  }

  /** In 2025-05 even a known table uses a page up, and each virtual page has a level-1 table of its own. */
  export function tablePage(core: i32, level: i32, address: u64): u32 {
    const key = keyOf(core, level, address >> (PAGE_BITS + INDEX_BITS * (isDpc4 ? level : level - 1)));
    const known = mappings.find(key);
    hasFaulted = known === null;
    if (known === null) return map(key, takeTablePage());
    if (!isDpc4) freePages.take();
    return known.page;
  }

  export function takeTablePage(): u32 {
    if (!isDpc4) return freePages.take();
    const page = spare;
    spare = freePages.take();
    return page;
  }

  function map(key: u64, page: u32): u32 {
    mappings.add(key, page);
    return page;
  }

  function keyOf(core: i32, level: i32, number: u64): u64 {
    return (number << 8) | u64(core << 4) | u64(level + 1);
  }
}
