import { Cycle } from '../../../shared/engine/cycle';
import { Request } from './requests';

/** What sets one cache or TLB apart from the others: its contents and its neighbours. */
export interface Level {
  /** Whether the core uses it directly. Below that, all that matters of a waiter is which cache asked. */
  readonly isFirst: bool;
  /** Returns true on a hit, and updates replacement. A miss changes nothing. */
  read(request: Request): bool;
  /** Installs a returned line, or a writeback that missed. Returns false if that is blocked. */
  fill(request: Request): bool;
  /** Takes over a request whose line is here. */
  answer(request: Request): void;
  /** Asks the level below for the line of a request that has just taken an MSHR. */
  passRead(request: Request): void;
  /** Sees each read that hits and each miss that is handled. */
  runPrefetcher(request: Request): void;
  /** Asks for a tick no later than this cycle. */
  wakeBy(cycle: Cycle): void;
}

/** A level that also takes writes and prefetches. */
export interface DataLevel extends Level {
  /** Like `read`, and marks the line dirty. */
  write(request: Request): bool;
  canPassPrefetch(): bool;
  /** Whether a prefetch that misses takes an MSHR here. */
  isTargetOf(prefetch: Request): bool;
  passPrefetch(request: Request): void;
  /** To be told when a prefetch leaves the PQ. */
  onPrefetchRoom(): void;
}
