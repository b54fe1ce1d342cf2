import { type CppInterface, constantFlags, type PolicyText, standardFlags } from './interface.ts';

const DERIVED_CLASS = /\b(?:class|struct)\s+(\w+)\s*(?:final\s*)?:(?!:)([^{;]*)\{/g;

/** The classes that derive from `champsim::modules::replacement`, at any remove, in the order of their definitions. */
function modulesIn(code: string): string[] {
  const found = ['replacement'];
  for (const [, name, bases] of code.matchAll(DERIVED_CLASS)) {
    if (bases.match(/\w+/g)?.some((base) => found.includes(base))) found.push(name);
  }
  return found.slice(1);
}

/** At home the class has its folder's name. Failing that it is the last, which is the one that builds on the others. */
function classOf({ names, code }: PolicyText): string | undefined {
  const modules = modulesIn(code);
  return names.find((name) => modules.includes(name)) ?? modules.at(-1);
}

/** ChampSim since late 2024: a class. */
export const moduleClass: CppInterface = {
  name: 'class',
  header: 'class.h',
  recognises: (policy) => /\bchampsim\b/.test(policy.code) && classOf(policy) !== undefined,
  adapt: (policy, sizes) => ({
    adapter: { path: 'adapters/class.cc', flags: standardFlags(17) },
    dialects: standardFlags(17, 20).map((standard) => [standard, ...constantFlags(sizes)]),
    required: 'each member that its class declares',
    frame: { header: 'adapters/class-forms.h', text: `CACHECUP_ADAPT(${classOf(policy)})` },
    choice: classOf(policy),
  }),
};
