import { allocate } from '../../../shared/engine/storage';
import { setting } from '../settings';

const VECTOR_BYTES = 16;

/** Sixteen bits of each line that the host holds, which spare it nearly every lookup that would miss. */
export namespace tags {
  let first: usize = 0;
  let ways = 0;
  let setBytes = 0;
  let setBits = 0;

  export function build(): void {
    ways = setting('llc', 'ways');
    setBytes = (ways * sizeof<u16>() + VECTOR_BYTES - 1) & -VECTOR_BYTES;
    setBits = ctz(setting('llc', 'sets'));
    first = allocate<usize>(setBytes << setBits);
  }

  export function mayHold(line: u64): bool {
    const tag = i16x8.splat(i16(line >> setBits));
    let matches = i16x8.splat(0);
    for (let at = startOfSet(line), end = at + setBytes; at < end; at += VECTOR_BYTES) {
      matches = v128.or(matches, i16x8.eq(v128.load(at), tag));
    }
    return v128.any_true(matches);
  }

  /** A bypass has the number of ways as its way. */
  export function note(line: u64, way: i32): void {
    if (way < ways) store<u16>(startOfSet(line) + way * sizeof<u16>(), line >> setBits);
  }

  function startOfSet(line: u64): usize {
    return first + (i32(line) & ((1 << setBits) - 1)) * setBytes;
  }
}
