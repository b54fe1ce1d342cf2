import { ibrdp, ibrdpSc } from './ibrdp.ts';

export default [ibrdp, ibrdpSc];
