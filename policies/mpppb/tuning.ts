import type { Feature } from './feature.ts';

/** Says from a stored confidence whether an outcome is still worth training on. */
export type TrainingRule = (confidence: number) => boolean;

/** One form of the policy. The higher a confidence, the surer it is that the line is dead. */
export interface Tuning {
  readonly features: readonly Feature[];
  readonly samplerSets: number;
  readonly base: 'mdpp' | 'rrip';
  /** A miss bypasses at this confidence and above. Two thresholds duel. */
  readonly bypassFrom: readonly number[];
  /** A new line takes the MDPP position or RRPV of the first step that its confidence reaches. */
  readonly placement: readonly { readonly from: number; readonly position: number }[];
  readonly promoteUpTo: number;
  readonly trainsDead: TrainingRule;
  readonly trainsReused: TrainingRule;
}

export const LEAST_CONFIDENCE = -256;
export const MOST_CONFIDENCE = 255;

export const OVER_MDPP = {
  base: 'mdpp',
  placement: [
    { from: 44, position: 15 },
    { from: 35, position: 12 },
    { from: LEAST_CONFIDENCE, position: 0 },
  ],
  promoteUpTo: 82,
  trainsDead: (confidence) => confidence < 128,
  trainsReused: (confidence) => (confidence >= -134 && confidence <= 108) || confidence >= 128,
} satisfies Partial<Tuning>;

export const OVER_RRIP = {
  base: 'rrip',
  promoteUpTo: MOST_CONFIDENCE,
  trainsDead: (confidence) => confidence < 0,
  trainsReused: (confidence) => confidence >= 0,
} satisfies Partial<Tuning>;
