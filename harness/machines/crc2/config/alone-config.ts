import type { Config } from '../../../policy/config.ts';
import { configDigest } from './digest.ts';
import { kitConfig } from './kit-configs.ts';

const ALONE_KIT_NUMBERS: Readonly<Record<number, number>> = { 3: 5, 4: 6 };

/**
 * The machine on which a trace's IPC alone is measured: one core with the whole LLC. Where one of `listed` or of the
 * kit's configs is that machine, it is the answer, so that the runs are shared and have a familiar name.
 */
export function aloneConfig(config: Config, listed: readonly Config[]): Config {
  const isFree = (name: string): boolean => listed.every((other) => other.name !== name);
  let name = `${config.name}-alone`;
  while (!isFree(name)) name += '-alone';
  const kitNumber = ALONE_KIT_NUMBERS[config.kitNumber] ?? config.kitNumber;
  const budgetBitsPerCore = config.cores * config.budgetBitsPerCore;
  const alone = { ...config, name, kitNumber, cores: 1, budgetBitsPerCore, holdWarmCores: false };
  const known = [...listed, ...(['config5', 'config6'] as const).filter(isFree).map(kitConfig)];
  // Only LRU runs alone, so the budget makes no difference.
  return known.find((other) => configDigest({ ...other, budgetBitsPerCore }) === configDigest(alone)) ?? alone;
}
