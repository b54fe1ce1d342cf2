import type { MachineModel } from '../model.ts';
import { aloneConfig } from './config/alone-config.ts';
import { configDigest } from './config/digest.ts';
import { seedOfTraces } from './seed.ts';

/** The machine of the CRC-2 kit. */
export const crc2: MachineModel = {
  version: 1,
  digest: configDigest,
  seedOf: seedOfTraces,
  aloneConfig,
  run: async (run) => (await import('./machine.ts')).runMachine(run),
};
