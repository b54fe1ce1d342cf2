import type { PolicyRef } from '../loaders/ref.ts';
import type { Config } from '../policy/config.ts';
import { type JudgeOptions, kindOf } from './kinds/kind.ts';
import type { Judgement } from './verdict.ts';

export type { JudgeOptions };

/** The policy's storage ledger and verdict on this config. */
export async function judgePolicy(ref: PolicyRef, config: Config, options: JudgeOptions = {}): Promise<Judgement> {
  return (await kindOf(ref)).judge(ref, config, options);
}
