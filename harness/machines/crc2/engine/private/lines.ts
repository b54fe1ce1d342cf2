import { ahead, allocateRows, isBefore } from '../../../shared/engine/storage';
import { Request } from '../memory/requests';
import { setting } from '../settings';
import { pages } from './pages';

const NO_KEY = u64.MAX_VALUE;
const GUESSES_PER_LINE = 4;

@unmanaged
export class Line {
  key: u64;
  /** 0 for an invalid line. */
  lastUse: u64;
  offset: i32;
  isDirty: i32;
}

/** For the keys that end alike: where one was last seen, and how many are here. That spares nearly every search. */
@unmanaged
class Guess {
  line: Line;
  count: i32;
}

const NO_LINE = changetype<Line>(memory.data<u64>([NO_KEY]));

/** The contents of a cache above the LLC: the lowest invalid way is replaced, else the least recently used. */
@unmanaged
export class Lines {
  private uses: u64;
  private first: Line;
  private ways: i32;
  private setMask: u32;
  private guesses: Guess;
  private guessMask: i32;
  private holdsPages: bool;

  buildLines(name: string, holdsPages: bool): void {
    const sets = setting(name, 'sets');
    this.ways = setting(name, 'ways');
    this.setMask = sets - 1;
    this.holdsPages = holdsPages;
    const count = sets * this.ways;
    this.first = allocateRows<Line>(count);
    for (let place = 0; place < count; place++) ahead(this.first, place).key = NO_KEY;
    this.guessMask = (GUESSES_PER_LINE << (31 - clz(count))) - 1;
    this.guesses = allocateRows<Guess>(this.guessMask + 1);
    for (let place = 0; place <= this.guessMask; place++) ahead(this.guesses, place).line = NO_LINE;
  }

  read(request: Request): bool {
    const line = this.find(request.key);
    if (line === null) return false;
    this.touch(line);
    return true;
  }

  find(key: u64): Line | null {
    const guess = this.guessFor(key);
    if (guess.line.key === key) return guess.line;
    return guess.count === 0 ? null : this.search(key);
  }

  touch(line: Line): void {
    line.lastUse = ++this.uses;
  }

  victimFor(key: u64): Line {
    let oldest = this.startOfSet(key);
    let oldestUse = oldest.lastUse;
    for (let line = ahead(oldest), end = ahead(oldest, this.ways); isBefore(line, end); line = ahead(line)) {
      oldest = select(line, oldest, line.lastUse < oldestUse);
      oldestUse = min(line.lastUse, oldestUse);
    }
    return oldest;
  }

  replace(line: Line, key: u64): void {
    if (line.key !== NO_KEY) this.guessFor(line.key).count--;
    line.key = key;
    this.touch(line);
    const guess = this.guessFor(key);
    // A set can hold a line twice, and a lookup must find the lower way, so only a lone key is guessed at.
    guess.line = select(line, NO_LINE, ++guess.count === 1);
  }

  private search(key: u64): Line | null {
    const start = this.startOfSet(key);
    for (let line = start, end = ahead(start, this.ways); isBefore(line, end); line = ahead(line)) {
      if (line.key !== key) continue;
      this.guessFor(key).line = line;
      return line;
    }
    return null;
  }

  private guessFor(key: u64): Guess {
    return ahead(this.guesses, i32(key) & this.guessMask);
  }

  private startOfSet(key: u64): Line {
    const lowBits = this.holdsPages ? pages.lowBitsOf(i32(key)) : u32(key);
    return ahead(this.first, (lowBits & this.setMask) * this.ways);
  }
}

/** The contents of a TLB or of the L1I: never dirty, and with no prefetcher. */
@unmanaged
export class CleanLines extends Lines {
  fill(request: Request): bool {
    this.replace(this.victimFor(request.key), request.key);
    return true;
  }

  runPrefetcher(_request: Request): void {}
}
