import { type CppInterface, standardFlags } from './interface.ts';

/** The contest kit's five free functions. */
export const crc2: CppInterface = {
  name: 'crc2',
  recognises: ({ code }) => /\bchampsim_crc2\.h[">]/.test(code) && /\bGetVictimInSet\b/.test(code),
  adapt: () => ({
    adapter: { path: 'adapters/crc2.cc' },
    dialects: standardFlags(11, 17, 20).map((standard) => [standard]),
    required: 'all five callbacks of champsim_crc2.h',
  }),
};
