/** A seeded random source. Its state is free of charge. */
export interface Random {
  /** A whole number from 0 to `limit` - 1. */
  below(limit: number): number;
  /** True with this probability. */
  chance(probability: number): boolean;
}

/** The murmur3 finalizer: every bit of the result depends on every bit of the value. */
export function mix32(value: number): number {
  let mixed = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return (mixed ^ (mixed >>> 16)) >>> 0;
}

/** A generator whose whole state is the one cell, so that the audit can copy it. */
export function randomOver(state: Int32Array): Random {
  const fraction = (): number => {
    state[0] += 0x9e3779b9 | 0;
    return mix32(state[0]) / 2 ** 32;
  };
  return {
    below: (limit) => Math.floor(fraction() * limit),
    chance: (probability) => fraction() < probability,
  };
}

export function seededRandom(seed: number): Random {
  return randomOver(Int32Array.of(mix32(seed)));
}
