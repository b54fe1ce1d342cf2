import { lru } from './lru.ts';
import { srrip } from './srrip.ts';

export default [lru, srrip];
