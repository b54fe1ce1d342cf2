import { aip, aipBypass, lvp, lvpBypass } from './aip-lvp.ts';

export default [aip, aipBypass, lvp, lvpBypass];
