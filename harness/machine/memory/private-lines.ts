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

const enum Place {
  None = -1,
}

/** The contents of a cache above the LLC: the lowest invalid way is replaced, else the least recently used. */
export function createPrivateLines({ config, requests, below, lowBitsOf }: PrivateLinesParts): Lines {
  const { sets, ways } = config;
  const places = sets * ways;
  const keys = new Int32Array(places).fill(-1);
  const offsets = new Uint8Array(places);
  const dirty = new Uint8Array(places);
  /** Doubles, so that the count of uses cannot overflow. An invalid line's is 0. */
  const lastUse = new Float64Array(places);
  const uses = new Float64Array(1);
  /** By a key's low bits, which spares nearly every search: where it was last seen, and how many such keys are here. */
  const hashMask = (4 << (31 - Math.clz32(places))) - 1;
  const guesses = new Int32Array(hashMask + 1);
  const counts = new Int32Array(hashMask + 1);

  const startOfSet = (key: number): number => (lowBitsOf(key) & (sets - 1)) * ways;

  function find(key: number): number {
    const guess = guesses[key & hashMask];
    if (keys[guess] === key) return guess;
    return counts[key & hashMask] === 0 ? Place.None : search(key);
  }

  function search(key: number): number {
    const start = startOfSet(key);
    const held = keys;
    for (let place = start, end = start + ways; place < end; place++) {
      if (held[place] !== key) continue;
      guesses[key & hashMask] = place;
      return place;
    }
    return Place.None;
  }

  function read(_request: number, key: number): boolean {
    const place = find(key);
    if (place === Place.None) return false;
    lastUse[place] = ++uses[0];
    return true;
  }

  function write(request: number, key: number): boolean {
    const place = find(key);
    if (place === Place.None) return false;
    dirty[place] = 1;
    if (requests.type[request] !== Type.Writeback) lastUse[place] = ++uses[0];
    return true;
  }

  function victim(key: number): number {
    const times = lastUse;
    let oldest = startOfSet(key);
    let oldestUse = times[oldest];
    for (let place = oldest + 1, end = oldest + ways; place < end; place++) {
      if (times[place] >= oldestUse) continue;
      oldest = place;
      oldestUse = times[place];
    }
    return oldest;
  }

  function install(request: number, key: number, isDirty: boolean): boolean {
    const place = victim(key);
    if (below !== undefined) {
      if (dirty[place] === 1 && !writeBack(below, place, requests.core[request])) return false;
      offsets[place] = requests.offset[request];
      dirty[place] = +isDirty;
    }
    if (keys[place] >= 0) counts[keys[place] & hashMask]--;
    keys[place] = key;
    lastUse[place] = ++uses[0];
    // A set can hold a line twice, and a lookup must find the lower way, so only a lone key is guessed at.
    guesses[key & hashMask] = ++counts[key & hashMask] === 1 ? place : 0;
    return true;
  }

  function writeBack(level: LowerLevel, place: number, core: number): boolean {
    if (level.writeRoom() === 0) return false;
    const writeback = requests.create(keys[place], offsets[place], Type.Writeback, Wanted.ByLlcOnly);
    requests.sign(writeback, core, 0, 0, 0);
    level.acceptWrite(writeback, keys[place]);
    return true;
  }

  return { read, write, install };
}
