import { Cells } from '../../../shared/engine/storage';

const WORDS = 312;
const MIDDLE = 156;
const LOWER_BITS: u64 = 0x7fffffff;

/** The 64-bit Mersenne Twister of Nishimura and Matsumoto, `mt19937_64`. */
export namespace twister {
  const state = changetype<Cells<u64>>(memory.data(WORDS * sizeof<u64>()));
  let used = 0;

  export function seed(value: u64): void {
    state[0] = value;
    for (let word = 1; word < WORDS; word++) {
      state[word] = 6364136223846793005 * (state[word - 1] ^ (state[word - 1] >> 62)) + word;
    }
    used = WORDS;
  }

  export function next(): u64 {
    if (used === WORDS) twist();
    let output = state[used++];
    output ^= (output >> 29) & 0x5555555555555555;
    output ^= (output << 17) & 0x71d67fffeda60000;
    output ^= (output << 37) & 0xfff7eee000000000;
    return output ^ (output >> 43);
  }

  function twist(): void {
    for (let word = 0; word < MIDDLE; word++) renew(word, word + 1, word + MIDDLE);
    for (let word = MIDDLE; word < WORDS - 1; word++) renew(word, word + 1, word - MIDDLE);
    renew(WORDS - 1, 0, MIDDLE - 1);
    used = 0;
  }

  function renew(word: i32, following: i32, opposite: i32): void {
    const joined = (state[word] & ~LOWER_BITS) | (state[following] & LOWER_BITS);
    state[word] = state[opposite] ^ (joined >> 1) ^ ((0 - (joined & 1)) & 0xb5026f5aa96619e9);
  }
}
