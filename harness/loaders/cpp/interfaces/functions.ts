import { type CppInterface, constantFlags, standardFlags, watchedLru } from './interface.ts';

const MARKS_OF_2023 = /\baccess_type\s*(::|[{(>])|\bchampsim\s*::|["</]msl\//;
const MARKS_OF_2022 = /\b(LOAD|RFO|PREFETCH|WRITEBACK|TRANSLATION|NUM_TYPES|lru_comparator)\b|(\.|->)\s*lru\b/;

/** ChampSim from 2021 to 2024: four members of `CACHE`. Its two dialects differ in the victim's address on a fill. */
export const functions: CppInterface = {
  name: 'functions',
  header: 'functions.h',
  recognises: ({ code }) => /\bCACHE\s*::\s*(find_victim|update_replacement_state)\b/.test(code),
  adapt({ code }, sizes) {
    const is2023 = MARKS_OF_2023.test(code);
    // One that could be of either is told the victim's address, since it has a use for that if it reads it.
    const year = !is2023 && MARKS_OF_2022.test(code) ? 2022 : 2023;
    const names = [['-DCACHECUP_NAMES_OF_2022'], []];
    if (is2023) names.reverse();
    return {
      adapter: { path: 'adapters/functions.cc', flags: [`-DCACHECUP_DIALECT=${year}`] },
      dialects: standardFlags(17, 20).flatMap((standard) =>
        names.map((flags) => [standard, ...flags, ...constantFlags(sizes)]),
      ),
      required: 'CACHE::find_victim and CACHE::update_replacement_state',
      watched: watchedLru(sizes),
    };
  },
};
