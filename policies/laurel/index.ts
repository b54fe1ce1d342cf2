import { laurel } from './laurel.ts';

export default [laurel];
