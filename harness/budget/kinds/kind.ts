import type { PolicyLoader } from '../../loaders/loader.ts';
import type { PolicyRef } from '../../loaders/ref.ts';
import type { Config } from '../../policy/config.ts';
import type { SampleOptions } from '../samples.ts';
import type { Judgement } from '../verdict.ts';

export interface JudgeOptions extends SampleOptions {
  /** Audits a built-in too. Otherwise its audit is left to the project's tests. */
  readonly thorough?: boolean;
  /** Takes the ledger on trust, with no audit or measuring. It is for choosing among sizes, and gives no true verdict. */
  readonly sizeOnly?: boolean;
  /** Does the further work that `writeDraft` needs. */
  readonly isDrafting?: boolean;
}

/** All that differs between a built-in, a script and a C++ policy. */
export interface PolicyKind extends PolicyLoader {
  /** Its ledger and verdict on this config. Throws a `RunError` if it cannot be built there. */
  judge(ref: PolicyRef, config: Config, options: JudgeOptions): Promise<Judgement>;
  /** What its user should hear before it runs, whatever the verdict. */
  warn?(ref: PolicyRef, config: Config): Promise<string[]>;
  /** Compiles it ahead of its runs. A `RunError` from here fails those runs alone, as a crash would. */
  compile?(ref: PolicyRef, config: Config): Promise<unknown>;
  /** For a kind that declares its state: writes a draft from judgements made for one, and returns the file's path. */
  writeDraft?(
    ref: PolicyRef,
    judgements: readonly Judgement[],
    onWarning?: (message: string) => void,
  ): Promise<string | undefined>;
}

const KINDS = {
  'built-in': () => import('./built-in.ts'),
  script: () => import('./script.ts'),
  'c++': () => import('./cpp.ts'),
};

export async function kindOf(ref: PolicyRef): Promise<PolicyKind> {
  return (await KINDS[ref.kind]()).kind;
}
