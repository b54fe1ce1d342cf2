import { mockingjay } from './mockingjay.ts';

export default [mockingjay];
