import { RunError } from '../base/errors.ts';
import { judgePolicy } from '../budget/judge.ts';
import type { Verdict } from '../budget/verdict.ts';
import { allBuiltIns } from '../loaders/built-in/registry.ts';
import { resolvePolicy } from '../loaders/resolve.ts';
import type { Need } from '../policy/capabilities.ts';
import type { Config } from '../policy/config.ts';
import type { Params, PolicyDefinition } from '../policy/contract.ts';

/** A built-in policy, sized for one config. */
export interface PolicyListing {
  readonly name: string;
  /** Null if its storage is unbounded. */
  readonly bits: number | null;
  readonly fits: boolean;
  readonly verdict: Verdict;
  readonly needs: readonly Need[];
  readonly idea: string;
  readonly source: string;
  readonly origin: 'paper' | 'adaptation';
  /** The defaults. */
  readonly params: Params;
  readonly allowed: PolicyDefinition['allowed'];
}

async function describe(definition: PolicyDefinition, config: Config): Promise<PolicyListing> {
  const { name, idea = '', source = '', origin = 'paper', params = {}, allowed = {} } = definition;
  const { bits = Infinity, budgetBits, verdict, needs } = await judgePolicy(await resolvePolicy(name), config);
  const fits = bits <= budgetBits;
  return { name, bits: bits === Infinity ? null : bits, fits, verdict, needs, idea, source, origin, params, allowed };
}

/** Every built-in that can be built for this config. `onRefusal` hears why any other cannot. */
export async function listPolicies(config: Config, onRefusal?: (message: string) => void): Promise<PolicyListing[]> {
  const listings: PolicyListing[] = [];
  for (const { definition } of await allBuiltIns()) {
    try {
      listings.push(await describe(definition, config));
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      onRefusal?.(error.message);
    }
  }
  return listings;
}
