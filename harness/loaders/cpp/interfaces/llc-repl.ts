import { type CppInterface, constantFlags, shapeFlags, standardFlags, watchedLru } from './interface.ts';

/** ChampSim from 2017 to 2021: members of `CACHE` whose names begin with `llc_`. */
export const llcRepl: CppInterface = {
  name: 'llc_repl',
  header: 'llc_repl.h',
  recognises: ({ code }) => /\bCACHE\s*::\s*llc_(find_victim|update_replacement_state)\b/.test(code),
  adapt: (_, sizes) => ({
    adapter: { path: 'adapters/llc_repl.cc' },
    dialects: standardFlags(11, 17).map((standard) => [standard, ...constantFlags(sizes), ...shapeFlags(sizes)]),
    required: 'CACHE::llc_find_victim and CACHE::llc_update_replacement_state',
    watched: watchedLru(sizes),
  }),
};
