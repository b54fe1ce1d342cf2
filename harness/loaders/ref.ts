import type { Params, PolicyDefinition } from '../policy/contract.ts';
import type { Conduct } from './conduct.ts';

/** A policy that has been found and checked. It is plain JSON, so another process can load it. */
export interface PolicyRef {
  /** Its name in every output, with the parameters that the user set: `ship-pp`, `mine:depth=2`. */
  readonly label: string;
  readonly kind: 'built-in' | 'script' | 'c++';
  /** A built-in's name, or the absolute path of the user's file. */
  readonly source: string;
  /** Only those that the user set. For a C++ entry they are `-D` flags. */
  readonly params: Params;
  /** A hash of `params` and of its behaviour: a built-in's version, or all of the user's code. */
  readonly digest: string;
  /** For C++, the compiler that `digest` holds for. */
  readonly compiler?: string;
  /** For C++, in a run that is handed to another host: the library for that run's config, or why there is none. */
  readonly packed?: { readonly library: string } | { readonly fault: string };
}

/** Any other policy is the user's code: it is named by its path, and runs in a process of its own. */
export function isBuiltIn({ kind }: Pick<PolicyRef, 'kind'>): boolean {
  return kind === 'built-in';
}

/** A policy ready for one run. */
export interface LoadedPolicy {
  readonly definition: PolicyDefinition;
  /** The kit's `PrintStats_Heartbeat` and `PrintStats`, which only C++ entries have. */
  heartbeat?(): void;
  finish?(): void;
  /** For a policy whose tables and clock are not those that `build` is given. Ask before `finish`. */
  conduct?(): Conduct;
  /** Writes out what it has printed, so that a log's next line comes after it. */
  flush?(): void;
  /** A number as the kit would print it, after whatever the entry did to `cout`'s settings. */
  format?(value: number): string;
}
