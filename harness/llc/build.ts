import { RunError } from '../base/errors.ts';
import type { Future } from '../policy/capabilities.ts';
import type { Config } from '../policy/config.ts';
import type { Clock, Counter, Params, Policy, PolicyDefinition } from '../policy/contract.ts';
import { Ledger } from '../policy/ledger.ts';
import { mix32, randomOver } from '../policy/random.ts';

export interface BuildOptions {
  readonly config: Config;
  /** Overrides of the definition's defaults. */
  readonly params?: Params;
  readonly seed?: number;
  readonly clock?: Clock;
  readonly lineBytes?: number;
  readonly future?: Future;
  readonly profile?: unknown;
  /** For the audit: a copy whose tables and random source this one shares. Building resets them. */
  readonly shared?: Pick<BuiltPolicy, 'ledger' | 'randomState'>;
}

export interface BuiltPolicy {
  readonly definition: PolicyDefinition;
  readonly policy: Policy;
  readonly sets: number;
  readonly ways: number;
  readonly lineBytes: number;
  readonly ledger: Ledger;
  readonly randomState: Int32Array;
  readonly statistics: Map<string, number>;
}

const STOPPED_CLOCK: Clock = { cycle: () => 0, instructions: () => 0 };

function withoutFuture(): never {
  throw new RunError("`future` is not available. Add 'future knowledge' to the policy's `needs`.");
}

const NO_FUTURE: Future = { distance: withoutFuture, nextType: withoutFuture, nextIsMeasured: withoutFuture };

/** Builds a fresh copy of a policy for the config's LLC. */
export function buildPolicy(definition: PolicyDefinition, options: BuildOptions): BuiltPolicy {
  const { config, lineBytes = 64 } = options;
  const { sets, ways } = config.llc;
  const ledger = new Ledger(options.shared?.ledger.items);
  const randomState = options.shared?.randomState ?? new Int32Array(1);
  randomState[0] = mix32(options.seed ?? 0);
  const statistics = new Map<string, number>();
  const counter = (name: string): Counter => {
    statistics.set(name, statistics.get(name) ?? 0);
    return { add: (amount = 1) => void statistics.set(name, (statistics.get(name) ?? 0) + amount) };
  };
  const policy = definition.build({
    sets,
    ways,
    cores: config.cores,
    lineBytes,
    // The audit's global scopes have no `structuredClone`.
    config: JSON.parse(JSON.stringify(config)),
    params: { ...definition.params, ...options.params },
    storage: ledger.storage,
    random: randomOver(randomState),
    clock: options.clock ?? STOPPED_CLOCK,
    statistics: { counter },
    future: options.future ?? NO_FUTURE,
    profile: options.profile,
  });
  ledger.close();
  if (typeof policy?.victim !== 'function' || typeof policy.update !== 'function') {
    throw new RunError('build must return an object with the functions `victim` and `update`.');
  }
  return { definition, policy, sets, ways, lineBytes, ledger, randomState, statistics };
}
