// What ChampSim accepts and cachecup does not simulate. Each is refused by name, never ignored.
import { didYouMean } from '../../../base/input/suggest.ts';
import { BRANCH_PREDICTORS, PREFETCHERS, PRIVATE_CACHES, STOCK_MODULES } from './machine.ts';
import { bytesOf, moduleName } from './values.ts';

const FIXED_VALUES: Readonly<Record<string, number>> = {
  block_size: 64,
  page_size: 4096,
  pte_page_size: 4096,
  num_levels: 5,
};
const MODULES: Readonly<Record<string, readonly string[]>> = {
  branch_predictor: BRANCH_PREDICTORS,
  btb: ['basic_btb'],
  prefetcher: PREFETCHERS,
  replacement: STOCK_MODULES,
};
const WIRING = ['caches', 'ptws', 'lower_level', 'lower_translate'];
const DIB_KEYS: Readonly<Record<string, string>> = { dib_set: 'sets', dib_way: 'ways', dib_window: 'window_size' };
const PARTS: readonly string[] = [...PRIVATE_CACHES, 'LLC', 'PTW'];
const MOST_CORES = 10;

/** Why `key` cannot have this value, as the end of a sentence. `owner` is the key around it, or '' at the top. */
export function whyUnsupported(owner: string, key: string, value: unknown): string | undefined {
  const isRewiring =
    WIRING.includes(key) || (PARTS.includes(key) && typeof value === 'string') || (key === 'name' && owner !== '');
  if (isRewiring) return "rewires the hierarchy, and cachecup simulates only ChampSim's standard one. Remove it.";
  if (key === 'wq_check_full_addr') return 'changes how writes merge, which cachecup does not simulate. Remove it.';
  if (Object.hasOwn(DIB_KEYS, key)) return `is not simulated. Give "DIB": {"${DIB_KEYS[key]}": ...} instead.`;
  if (key === 'num_cores' && Number(value) > MOST_CORES) {
    return `is ${value}, and cachecup simulates ChampSim with at most ${MOST_CORES} cores.`;
  }
  if (Object.hasOwn(FIXED_VALUES, key) && bytesOf(value as string) !== FIXED_VALUES[key]) {
    return `is ${JSON.stringify(value)}, and cachecup simulates only ${FIXED_VALUES[key]}.`;
  }
  if (key === 'virtual_prefetch' && value && (owner === 'L2C' || owner === 'LLC')) {
    return 'is on, which cachecup simulates only in the L1I and L1D. Set it to false.';
  }
  return Object.hasOwn(MODULES, key) ? whyNotModule(owner, key, value) : undefined;
}

function whyNotModule(owner: string, key: string, value: unknown): string | undefined {
  if (typeof value === 'object' && value !== null) {
    return `is ${Array.isArray(value) ? 'a list' : 'an object'}, and cachecup takes one module's name in quotes.`;
  }
  if (typeof value !== 'string' || (key === 'replacement' && owner === 'LLC')) return undefined;
  const known = key === 'prefetcher' && owner.endsWith('TLB') ? ['no'] : MODULES[key];
  const name = moduleName(value);
  if (known.includes(name)) return undefined;
  return `is ${JSON.stringify(value)}, which cachecup does not simulate there. It has: ${known.join(', ')}.${didYouMean(name, known)}`;
}
