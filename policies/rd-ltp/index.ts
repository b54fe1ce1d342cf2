import { grdhRdp, grdhRdpSampled, rdLtp, rdLtpRand, rdLtpSampled } from './rd-ltp.ts';

export default [rdLtp, rdLtpRand, grdhRdp, rdLtpSampled, grdhRdpSampled];
