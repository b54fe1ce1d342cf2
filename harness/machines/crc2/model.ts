import type { MachineModel } from '../model.ts';
import { aloneConfig } from './config/alone-config.ts';
import { configDigest } from './config/digest.ts';
import { configToJson } from './config/load.ts';
import { seedOfTraces } from './seed.ts';
import { sketchOf } from './sketch.ts';

/** The machine of the CRC-2 kit. */
export const crc2: MachineModel = {
  version: 1,
  digest: configDigest,
  toJson: configToJson,
  seedOf: seedOfTraces,
  defaultPolicy: () => 'lru',
  aloneConfig,
  sketch: sketchOf,
  run: async (run) => (await import('./machine.ts')).runMachine(run),
};
