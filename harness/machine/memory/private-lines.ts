import type { CacheConfig } from '../../config/config.ts';
import type { Lines, LowerLevel } from './ports.ts';
import { type Requests, Type, Wanted } from './requests.ts';

export interface PrivateLinesParts {
  readonly config: CacheConfig;
  readonly requests: Requests;
  /** Where dirty victims go, in a cache that can have any. */
  readonly below?: LowerLevel;
  /** The low bits of the line number or page key that a request's key stands for. */
  lowBitsOf(key: number): number;
}

const enum Key {
  Invalid = -1,
}

/** The contents of a cache above the LLC: the lowest invalid way is replaced, else the least recently used. */
export function createPrivateLines({ config, requests, below, lowBitsOf }: PrivateLinesParts): Lines {
  const { sets, ways } = config;
  const keys = new Int32Array(sets * ways).fill(Key.Invalid);
  const offsets = new Uint8Array(sets * ways);
  const dirty = new Uint8Array(sets * ways);
  /** Doubles, so that the count of uses cannot overflow. An invalid line's is 0. */
  const lastUse = new Float64Array(sets * ways);
  const uses = new Float64Array(1);
  /** Where a search last found each key, so that most hits need none. A guess is checked before it is believed. */
  const guesses = new Int32Array(4 << (31 - Math.clz32(sets * ways)));
  const guessMask = guesses.length - 1;

  const startOfSet = (key: number): number => (lowBitsOf(key) & (sets - 1)) * ways;

  function hit(request: number, isWrite: boolean): boolean {
    const key = requests.key[request];
    let place = guesses[key & guessMask];
    if (keys[place] !== key) {
      place = search(key);
      if (place < 0) return false;
    }
    if (isWrite) dirty[place] = 1;
    if (!isWrite || requests.type[request] !== Type.Writeback) lastUse[place] = ++uses[0];
    return true;
  }

  function search(key: number): number {
    const start = startOfSet(key);
    for (let place = start; place < start + ways; place++) {
      if (keys[place] !== key) continue;
      guesses[key & guessMask] = place;
      return place;
    }
    return -1;
  }

  function victim(key: number): number {
    const start = startOfSet(key);
    let oldest = start;
    for (let place = start + 1; place < start + ways; place++) {
      oldest += (place - oldest) & (0 - +(lastUse[place] < lastUse[oldest]));
    }
    return oldest;
  }

  function install(request: number, isDirty: boolean): boolean {
    const key = requests.key[request];
    const place = victim(key);
    if (below !== undefined && dirty[place] === 1) {
      if (below.writeRoom() === 0) return false;
      below.acceptWrite(writebackOf(place, request));
    }
    keys[place] = key;
    offsets[place] = requests.offset[request];
    dirty[place] = +isDirty;
    lastUse[place] = ++uses[0];
    // A set can hold a line twice, and a lookup must find the lower way.
    guesses[key & guessMask] = 0;
    return true;
  }

  function writebackOf(place: number, cause: number): number {
    const writeback = requests.derive(cause, keys[place], offsets[place], Type.Writeback, Wanted.ByLlcOnly);
    requests.pcLow[writeback] = 0;
    requests.pcHigh[writeback] = 0;
    requests.history[writeback] = 0;
    return writeback;
  }

  return { hit, install };
}
