import { Cells } from '../../../shared/engine/storage';

export const TWISTER_WORDS = 312;
const MIDDLE = 156;
const LOWER_BITS: u64 = 0x7fffffff;

/** The 64-bit Mersenne Twister of Nishimura and Matsumoto, `mt19937_64`, two words at a time. */
export namespace twister {
  /** With room for a copy of the first word after the last. */
  const state = changetype<Cells<u64>>(memory.data((TWISTER_WORDS + 1) * sizeof<u64>(), 16));
  export const outputs = changetype<Cells<u64>>(memory.data(TWISTER_WORDS * sizeof<u64>(), 16));

  export function seed(value: u64): void {
    state[0] = value;
    for (let word = 1; word < TWISTER_WORDS; word++) {
      state[word] = 6364136223846793005 * (state[word - 1] ^ (state[word - 1] >> 62)) + word;
    }
  }

  /** Makes the next `outputs`. */
  export function twist(): void {
    renew(0, MIDDLE);
    state[TWISTER_WORDS] = state[0];
    renew(MIDDLE, -MIDDLE);
  }

  function renew(first: i32, toOpposite: i32): void {
    for (let word = first; word < first + MIDDLE; word += 2) {
      const joined = v128.bitselect(pairAt(word + 1), pairAt(word), i64x2.splat(LOWER_BITS));
      const ifOdd = masked(i64x2.neg(masked(joined, 1)), 0xb5026f5aa96619e9);
      const pair = v128.xor(v128.xor(pairAt(word + toOpposite), i64x2.shr_u(joined, 1)), ifOdd);
      v128.store(changetype<usize>(state) + word * sizeof<u64>(), pair);
      v128.store(changetype<usize>(outputs) + word * sizeof<u64>(), temper(pair));
    }
  }

  function pairAt(word: i32): v128 {
    return v128.load(changetype<usize>(state) + word * sizeof<u64>());
  }
}

function temper(pair: v128): v128 {
  let output = v128.xor(pair, masked(i64x2.shr_u(pair, 29), 0x5555555555555555));
  output = v128.xor(output, masked(i64x2.shl(output, 17), 0x71d67fffeda60000));
  output = v128.xor(output, masked(i64x2.shl(output, 37), 0xfff7eee000000000));
  return v128.xor(output, i64x2.shr_u(output, 43));
}

function masked(pair: v128, mask: u64): v128 {
  return v128.and(pair, i64x2.splat(mask));
}
