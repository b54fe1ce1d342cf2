// What a config's `replacement` keys mean.
import { existsSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import { InputError } from '../../../base/errors.ts';
import type { ChampSimConfig } from './config.ts';
import { whyNotStock } from './faults.ts';
import { type Simulator, STOCK_MODULES, type StockModule } from './machine.ts';
import { moduleName } from './values.ts';

const NO_FILLS = 'hears of no fills';
const ODDITIES: Readonly<Partial<Record<StockModule, string>>> = {
  srrip: `${NO_FILLS}, so a new line is the first to leave`,
  ship: `${NO_FILLS}, so its predictor has no effect`,
  drrip: `${NO_FILLS}, so it has no duel`,
  random: 'always evicts way 0',
};
const WORKING_POLICIES: Readonly<Partial<Record<StockModule, string>>> = { ship: 'ship-pc' };

/** The built-in that behaves as this module. */
function stockPolicyName(module: StockModule): string {
  return module === 'lru' ? module : `stock-${module}`;
}

/** The stock module that this built-in is, if the config's LLC can have it. */
export function stockModuleOf(
  builtIn: string | undefined,
  { simulator, llc }: ChampSimConfig,
): StockModule | undefined {
  return STOCK_MODULES.find(
    (module) => stockPolicyName(module) === builtIn && !whyNotStock(module, simulator, llc.sets),
  );
}

function stockModuleNamed(name: string): StockModule | undefined {
  return STOCK_MODULES.find((module) => module === name);
}

/** A warning, if the stock module does not do what its name says. */
export function oddityOf(cache: string, module: StockModule, simulator: Simulator): string | undefined {
  if (!ODDITIES[module] || (module === 'drrip' && simulator === 'dpc4')) return undefined;
  return `"${cache}.replacement" is ChampSim's stock ${module}, which ${ODDITIES[module]}. cachecup matches that.`;
}

/** The absolute path of a user's module, looked for as ChampSim does from each of `folders`. Otherwise `module`. */
export function locateModule(module: string, folders: readonly string[]): string {
  if (stockModuleNamed(module)) return module;
  const places = folders.flatMap((folder) => [resolve(folder, join('replacement', module)), resolve(folder, module)]);
  return places.find((place) => existsSync(place)) ?? module;
}

/** The policy that the config gives its LLC, as `-p` would name it. */
export function configuredPolicy({ name, champsim }: ChampSimConfig, warn: (message: string) => void): string {
  const { machine, file } = champsim;
  const given = file.LLC?.replacement ?? 'lru';
  if (isAbsolute(given) && existsSync(given)) return given;
  const module = stockModuleNamed(moduleName(given));
  if (!module) {
    throw new InputError(
      `${name}: "LLC.replacement" is ${JSON.stringify(given)}, which is neither a stock module nor a folder beside the ` +
        "config or in replacement/. Give the module's folder, or one of `cachecup policies`, as the policy.",
    );
  }
  const fault = whyNotStock(module, machine.simulator, machine.llc.sets);
  if (fault) throw new InputError(`${name}: "LLC.replacement" ${fault} Give another policy.`);
  const oddity = oddityOf('LLC', module, machine.simulator);
  if (oddity) warn(`${name}: ${oddity} The policy ${WORKING_POLICIES[module] ?? module} is a working one.`);
  return stockPolicyName(module);
}
