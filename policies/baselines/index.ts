import { brrip } from './brrip.ts';
import { drrip, taDrrip } from './drrip.ts';
import { fifo } from './fifo.ts';
import { lru } from './lru.ts';
import { nru } from './nru.ts';
import { pacman } from './pacman.ts';
import { plru } from './plru.ts';
import { random } from './random.ts';
import { srrip } from './srrip.ts';

export default [lru, fifo, random, nru, plru, srrip, brrip, drrip, taDrrip, pacman];
