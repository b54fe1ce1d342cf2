import { lrfDyn, lrfSta, lrfZero } from './lrf.ts';

export default [lrfDyn, lrfSta, lrfZero];
