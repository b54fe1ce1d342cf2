import type { LimitFunction } from 'p-limit';
import type { Lengths } from './workloads.ts';

export interface ChampSimFlags {
  /** ChampSim executables built from the stock config, with one core and with four. */
  readonly champsim?: string;
  readonly champsim4core?: string;
  readonly champsimLength: number;
}

export interface Bench extends Lengths, ChampSimFlags {
  /** The folder of the kit's executables, if there is one. */
  readonly kit: string | undefined;
  /** The traces for `estimate`, if it is not to use those of the other suites. */
  readonly traces?: readonly string[];
  /** A cache that all later runs share. */
  readonly cache: string;
  readonly limit: LimitFunction;
  emptyFolder(): string;
}

/** Measures one thing and gives its report. */
export type Suite = (bench: Bench) => Promise<string>;

export const times = (ratio: number): string => (Number.isNaN(ratio) ? '' : `${ratio.toFixed(2)}x`);
