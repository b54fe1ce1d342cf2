import type { Access, AccessType } from './access.ts';
import type { Params, PolicyDefinition } from './contract.ts';

/** What a policy may ask for beyond the contest's two callbacks. */
export const NEEDS = [
  'profile pass',
  'future knowledge',
  'side buffer',
  'prefetch hints',
  'branch history',
  'instruction stream',
  'offline sweep',
] as const;
export type Need = (typeof NEEDS)[number];

/** Whether the policy reads `future` as it runs. One with a profile pass sees the future in that pass alone. */
export function needsFuture({ needs = [] }: Pick<PolicyDefinition, 'needs'>): boolean {
  return needs.includes('future knowledge') && !needs.includes('profile pass');
}

/** Whether its requests carry branch outcomes and instruction-stream bits. */
export function needsHistory({ needs = [] }: Pick<PolicyDefinition, 'needs'>): boolean {
  return needs.includes('branch history') || needs.includes('instruction stream');
}

/** The next access to the line that is being accessed now. */
export interface Future {
  /** How many accesses to this set lie between the two (3 for the first `a` of `a b c b a`); Infinity if none comes. */
  distance(): number;
  nextType(): AccessType;
  /** False if it comes during warm-up, or after its core has finished. */
  nextIsMeasured(): boolean;
}

/** The LLC accesses of a training workload, which a profile pass may walk as often as it likes. */
export interface TrainingRun {
  readonly sets: number;
  readonly ways: number;
  readonly cores: number;
  forEach(visit: (access: Access, future: Future) => void): void;
  /** Replays the accesses through another policy, untimed, and reports how each one fared. */
  replay(definition: PolicyDefinition, params: Params, observe: (access: Access, hit: boolean) => void): void;
}
