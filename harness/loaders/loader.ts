import type { Config } from '../policy/config.ts';
import type { LoadedPolicy, PolicyRef } from './ref.ts';
import type { PolicySpec } from './spec.ts';

export interface LoadOptions {
  readonly config: Config;
  readonly seed: number;
  /** A ChampSim module can ask whether it is warming up, and is compiled for a size of line. */
  readonly warmup?: number;
  readonly lineBytes?: number;
}

/** The half of a policy kind that a simulation needs. `budget/kinds/kind.ts` adds the half that judges. */
export interface PolicyLoader {
  /** Finds the policy and checks its parameters, or throws an `InputError`. A path is relative to `baseDir`. */
  resolve(spec: PolicySpec, baseDir: string): Promise<Omit<PolicyRef, 'kind'>>;
  /** A fresh copy for one run. It throws if the code is no longer what `ref.digest` stands for. */
  load(ref: PolicyRef, options: LoadOptions): Promise<LoadedPolicy>;
  /** For a kind that is compiled: builds it into `folder`, and gives a ref that loads from there on any like host. */
  pack?(ref: PolicyRef, target: Omit<LoadOptions, 'seed'>, folder: string): Promise<PolicyRef>;
}

/** Each is imported when first used, since a bundler and a C++ bridge are slow to load. */
const LOADERS = {
  'built-in': () => import('./built-in/loader.ts'),
  script: () => import('./script/loader.ts'),
  'c++': () => import('./cpp/loader.ts'),
};

export async function loaderOf(kind: PolicyRef['kind']): Promise<PolicyLoader> {
  return (await LOADERS[kind]()).loader;
}
