import { rdEta, rdEtaExact } from './rd-eta.ts';

export default [rdEta, rdEtaExact];
