// Puts the engine's options, events and counts in the terms that every machine shares.
import { InputError, RunError } from '../../base/errors.ts';
import type { MachineRun, RunPolicy } from '../model.ts';
import type { MachineResult } from '../result.ts';
import type { ChampSimConfig } from './config/config.ts';
import { whyNotStock } from './config/faults.ts';
import { STOCK_MODULES } from './config/machine.ts';
import { stockPolicyName } from './config/replacement.ts';
import type { ChampSimOptions } from './options.ts';

/** The stock modules run inside the engine, which is faster, unless someone is to see each access. */
export function engineOptions(config: ChampSimConfig, policy: RunPolicy): Pick<ChampSimOptions, 'machine' | 'policy'> {
  const { machine } = config.champsim;
  const { simulator, llc, cores } = machine;
  if (config.cores !== cores.length || config.llc.sets !== llc.sets || config.llc.ways !== llc.ways) {
    throw new InputError(
      `${config.name}: its cores or LLC were changed after loading. Change its file, and load that.`,
    );
  }
  const { builtIn, buildPolicy: build, onAccess, withHistory } = policy;
  const stock = STOCK_MODULES.find((module) => stockPolicyName(module) === builtIn);
  const isInEngine = stock && !onAccess && !whyNotStock(stock, simulator, llc.sets);
  return { machine, policy: isInEngine ? stock : { build, onAccess, withHistory } };
}

export async function runAsModel(run: MachineRun<ChampSimConfig>): Promise<MachineResult> {
  throw new RunError(`${engineOptions(run.config, run).machine.simulator}: this build has no engine for it.`);
}
