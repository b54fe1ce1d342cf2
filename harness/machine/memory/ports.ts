import type { Alarm } from '../clock.ts';
import type { Wanted } from './requests.ts';

/** A level as the one above sees it. It takes over each request that it accepts. */
export interface LowerLevel {
  /** Returns false if it refuses. `readyAt` is when the request was ready in the level above. */
  acceptRead(request: number, key: number, readyAt: number): boolean;
  acceptPrefetch(request: number, key: number, readyAt: number): void;
  acceptWrite(request: number, key: number): void;
  /** After saying no, it wakes the levels above when there is room again. */
  hasPrefetchRoom(): boolean;
  writeRoom(): number;
}

/** The level below a TLB, which is only ever read. */
export type ReadOnlyLevel = Pick<LowerLevel, 'acceptRead'>;

/** A part that works only in the cycles that its alarm names. */
export interface Ticking {
  readonly alarm: Alarm;
  tick(): void;
}

export interface Cache extends LowerLevel {
  /** Returns the cycle at which it next has work, unless it is woken before. */
  tick(): number;
}

/** A cache's contents and their replacement. */
export interface Lines {
  /** These return true on a hit, and update replacement. A miss changes nothing. */
  read(request: number, key: number): boolean;
  write(request: number, key: number): boolean;
  /** Returns false if the install is blocked. */
  install(request: number, key: number, isDirty: boolean): boolean;
}

/** Asks a prefetcher's own cache for the line at this place in the page of `cause`. A place outside it is dropped. */
export type IssuePrefetch = (cause: number, lineInPage: number, wanted: Wanted) => void;

/** Sees each read that hits and each miss that is handled. */
export type Prefetcher = (request: number, issue: IssuePrefetch) => void;
