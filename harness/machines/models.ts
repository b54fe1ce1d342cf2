import type { Config } from '../policy/config.ts';
import { isChampSimConfig } from './champsim/config/config.ts';
import { champsim } from './champsim/model.ts';
import { crc2 } from './crc2/model.ts';
import type { MachineModel } from './model.ts';

export function modelOf(config: Config): MachineModel {
  return isChampSimConfig(config) ? champsim : crc2;
}
