import { stockDrrip } from './drrip.ts';
import { stockRandom, stockShip, stockSrrip } from './no-fills.ts';

export default [stockSrrip, stockShip, stockDrrip, stockRandom];
