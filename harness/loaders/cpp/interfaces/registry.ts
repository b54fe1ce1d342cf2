import { moduleClass } from './class.ts';
import { crc2 } from './crc2.ts';
import { functions } from './functions.ts';
import type { CppInterface, PolicyText } from './interface.ts';
import { llcRepl } from './llc-repl.ts';

/** The first that recognises a policy has it. */
const INTERFACES = [crc2, llcRepl, functions, moduleClass];

const NONE_FITS =
  "it includes ChampSim's headers, but defines neither CACHE::llc_find_victim nor CACHE::find_victim, nor a class " +
  'derived from champsim::modules::replacement. Name the file or folder that does. If its callbacks have other ' +
  'names, it needs the fork of ChampSim that it was written for.';

/** It fails when it is built, as one that does not compile would: so it does not stop the others of a batch. */
const unknown: CppInterface = {
  ...moduleClass,
  adapt: (policy, sizes) => ({ ...moduleClass.adapt(policy, sizes), fault: NONE_FITS }),
};

export function interfaceOf(policy: PolicyText, includesSimulator: boolean): CppInterface {
  const found = INTERFACES.find((candidate) => candidate.recognises(policy));
  return found ?? (includesSimulator && !/\b(GetVictimInSet|champsim_crc2)\b/.test(policy.code) ? unknown : crc2);
}
