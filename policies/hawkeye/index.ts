import { hawkeye } from './hawkeye.ts';
import { hawkeyeCrc2 } from './hawkeye-crc2.ts';

export default [hawkeyeCrc2, hawkeye];
