import { popt, poptInfinite, poptSampled } from './popt.ts';

export default [popt, poptInfinite, poptSampled];
