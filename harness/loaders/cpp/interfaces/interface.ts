import type { NativeFile } from '../build/native.ts';

export type InterfaceName = 'crc2' | 'llc_repl' | 'functions' | 'class';

/** The numbers that a policy may need while it is compiled. */
export interface Sizes {
  readonly cores: number;
  readonly sets: number;
  readonly ways: number;
  readonly lineBytes: number;
}

/** A policy, as far as it takes to tell its interface. */
export interface PolicyText {
  /** The names that it goes by: its file's, then its folder's. */
  readonly names: readonly string[];
  /** Its source and its own headers, without comments. */
  readonly code: string;
}

/** How to build one policy. It is plain JSON, and part of the key of what is built. */
export interface Adaptation {
  /** Tells the policy things as its interface promises: `include/bridge/adapter.h` is its contract. */
  readonly adapter: NativeFile;
  /** Sets of flags. Each source is compiled with the first that takes it. */
  readonly dialects: readonly (readonly string[])[];
  /** What the policy must define, in the words of an error. */
  readonly required: string;
  /** A header to come before the first source, and text to follow it. */
  readonly frame?: { readonly header: string; readonly text: string };
  /** Shows a probe the state that the policy keeps in the simulator's types. */
  readonly watched?: NativeFile;
  /** What, besides the content of its files, decides what runs. It goes into the policy's key. */
  readonly choice?: string;
  /** Why it cannot be built at all. */
  readonly fault?: string;
}

/** One of the interfaces that C++ policies are written for. */
export interface CppInterface {
  readonly name: InterfaceName;
  /** The header of `include/champsim` that stands in for all of the simulator's. */
  readonly header?: string;
  recognises(policy: PolicyText): boolean;
  adapt(policy: PolicyText, sizes: Sizes): Adaptation;
}

export function standardFlags(...years: number[]): string[] {
  return years.map((year) => `-std=gnu++${year}`);
}

/** What `include/champsim/sizes.h` needs. The sets and ways are left out, so that one build serves more configs. */
export function constantFlags({ cores, lineBytes }: Sizes): string[] {
  return [`-DCACHECUP_CORES=${cores}`, `-DCACHECUP_LINE_BITS=${Math.log2(lineBytes)}`];
}

export function shapeFlags({ sets, ways }: Sizes): string[] {
  return [`-DCACHECUP_SETS=${sets}`, `-DCACHECUP_WAYS=${ways}`];
}

/** Makes `block.lru` a symbol that the budget sees. */
export function watchedLru(sizes: Sizes): NativeFile {
  return { path: 'adapters/lru-state.cc', flags: [...shapeFlags(sizes), '-O0', '-gdwarf-4'] };
}
