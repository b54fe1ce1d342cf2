import { orl, orl32k } from './orl.ts';
import { prl } from './prl.ts';

export default [orl, orl32k, prl];
