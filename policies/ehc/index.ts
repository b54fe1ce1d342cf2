import { ehc, ehcCrc2 } from './ehc.ts';

export default [ehc, ehcCrc2];
