import type { Config } from '../policy/config.ts';
import { crc2 } from './crc2/model.ts';
import type { MachineModel } from './model.ts';

export function modelOf(_config: Config): MachineModel {
  return crc2;
}
