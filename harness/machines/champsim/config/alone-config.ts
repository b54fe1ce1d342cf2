import type { Config } from '../../../policy/config.ts';
import { type ChampSimConfig, champSimConfig, configDigest, isChampSimConfig } from './config.ts';

/** One of the config's cores with the whole LLC. Where one of `listed` is that machine, it is the answer. */
export function aloneConfig(config: ChampSimConfig, listed: readonly Config[], core: number): Config {
  const { machine, file } = config.champsim;
  // The defaults of these two depend on the other cores. The half keeps rounding from moving the period.
  const LLC = {
    ...file.LLC,
    log2_sets: Math.log2(machine.llc.sets),
    frequency: 1_000_000 / (machine.llc.period + 0.5),
  };
  const withCore = (id: number): ChampSimConfig =>
    champSimConfig(config.name, { ...file, LLC, num_cores: 1, ooo_cpu: [file.ooo_cpu[id]] });
  const digests = machine.cores.map((_, id) => configDigest(withCore(id)));
  const same = listed.find((other) => isChampSimConfig(other) && configDigest(other) === digests[core]);
  if (same) return same;
  const areAlike = new Set(digests).size === 1;
  let name = `${config.name}${areAlike ? '' : `-core${digests.indexOf(digests[core])}`}-alone`;
  while (listed.some((other) => other.name === name)) name += '-alone';
  return { ...withCore(core), name };
}
