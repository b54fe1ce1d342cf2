import type { LimitFunction } from 'p-limit';
import type { Lengths } from './workloads.ts';

export interface Bench extends Lengths {
  /** The folder of the kit's executables, if there is one. */
  readonly kit: string | undefined;
  /** A cache that all later runs share. */
  readonly cache: string;
  readonly limit: LimitFunction;
  emptyFolder(): string;
}

/** Measures one thing and gives its report. */
export type Suite = (bench: Bench) => Promise<string>;

export const times = (ratio: number): string => (Number.isNaN(ratio) ? '' : `${ratio.toFixed(2)}x`);
