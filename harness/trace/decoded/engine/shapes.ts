import { Asid, BLOCK_INSTRUCTIONS, ShapeInfo } from '../block';
import { GOLDEN, pages } from './pages';

const BUCKET_BITS = 15;
const BUCKET_BYTES = 4 << BUCKET_BITS;

/** A row of the block's shapes. Until the block is finished, its registers have gaps, and `codePage` is a link. */
@unmanaged
class Shape {
  pc: u64;
  /** The sources, and above them the destinations. */
  registers: u64;
  info: i32;
  codePage: i32;
}

/** Numbers a block's shapes in the order first seen. A bucket or a link is a shape's id + 1, or 0 for none. */
export namespace shapes {
  export const rows = heap.alloc(BLOCK_INSTRUCTIONS * offsetof<Shape>());
  export let count = 0;
  const buckets = memory.data(BUCKET_BYTES);

  export function idOf(pc: u64, registers: u64, info: i32): i32 {
    const mixed = (pc ^ (u64(info) << 20)) + registers * 0x85ebca6b;
    const bucket = buckets + 4 * usize((mixed * GOLDEN) >> (64 - BUCKET_BITS));
    const newest = load<i32>(bucket);
    for (let link = newest; link !== 0; link = shapeOf(link - 1).codePage) {
      const known = shapeOf(link - 1);
      if (((known.pc ^ pc) | (known.registers ^ registers) | u64(known.info ^ info)) === 0) return link - 1;
    }
    const shape = shapeOf(count++);
    shape.pc = pc;
    shape.registers = registers;
    shape.info = info;
    shape.codePage = newest;
    store<i32>(bucket, count);
    return count - 1;
  }

  export function finish(hasAsids: bool): void {
    for (let id = 0; id < count; id++) {
      const shape = shapeOf(id);
      shape.registers = withoutGaps(u32(shape.registers)) | (withoutGaps(u32(shape.registers >> 32)) << 32);
      shape.codePage = pages.idOf(shape.pc, hasAsids ? Asid.Fetch + (shape.info >> ShapeInfo.AsidShift) : Asid.None);
    }
  }

  export function clear(): void {
    count = 0;
    memory.fill(buckets, 0, BUCKET_BYTES);
  }

  function shapeOf(id: i32): Shape {
    return changetype<Shape>(rows + id * offsetof<Shape>());
  }
}

/** Drops the empty slots. The rest keep their order, repeats included, since renaming depends on both. */
function withoutGaps(slots: u32): u64 {
  let packed: u32 = 0;
  for (let shift = 24; shift >= 0; shift -= 8) {
    const register = (slots >>> shift) & 255;
    packed = select((packed << 8) | register, packed, register !== 0);
  }
  return packed;
}
