// A core keeps a bit for each of its instructions in words of 64, so that a step deals with a whole stretch at once.

export const WORD_SHIFT = 6;
export const WORD_BITS = 64;

export function wordStart(position: i64): i64 {
  return position & -WORD_BITS;
}

/** Where the stretch leaves the word in which it starts, or else ends. */
export function endInWord(from: i64, end: i64): i64 {
  return min(end, wordStart(from) + WORD_BITS);
}

/** The bits of a stretch that lies in one word and is not empty. */
export function bitsOf(from: i64, end: i64): u64 {
  return (u64.MAX_VALUE >> u64(WORD_BITS - (end - from))) << u64(from);
}
