import type { MachineModel, MachineRun } from '../model.ts';
import { aloneConfig } from './config/alone-config.ts';
import { type ChampSimConfig, configDigest, configToJson } from './config/config.ts';
import { configuredPolicy } from './config/replacement.ts';
import { CHAMPSIM_ENGINE_VERSION } from './result.ts';
import { sketchOf } from './sketch.ts';

/** Today's ChampSim, as either simulator. */
export const champsim: MachineModel<ChampSimConfig> = {
  version: CHAMPSIM_ENGINE_VERSION,
  digest: configDigest,
  toJson: configToJson,
  // A trace's name has no effect, and the config has the seed of the page layout.
  seedOf: () => 0,
  defaultPolicy: configuredPolicy,
  aloneConfig,
  sketch: sketchOf,
  run: async (run: MachineRun<ChampSimConfig>) => (await import('./machine-run.ts')).runAsModel(run),
};
