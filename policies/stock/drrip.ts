import { type Access, type BuildContext, definePolicy, WRITEBACK } from 'cachecup/policy';
import { Bimodal } from '../parts/bimodal.ts';
import { Rrip } from '../parts/rrip.ts';
import { STOCK_SOURCE } from './no-fills.ts';

const SELECTOR_BITS = 10;
const SELECTOR_MIDDLE = 2 ** (SELECTOR_BITS - 1);
const LEAST_SETS = 8;
const FAR_LEADER = 0;
const LONG_LEADER = 1;

/** Only dpc4's hears of fills. 2025-05's has no duel: a new line keeps the value of the one it replaces. */
export const stockDrrip = definePolicy({
  name: 'stock-drrip',
  idea: "RRIP that changes values only on hits; under dpc4, that contest's DRRIP.",
  source: STOCK_SOURCE,
  build(context) {
    const { sets, ways, storage, config } = context;
    const rrip = new Rrip(storage, sets, ways);
    for (let set = 0; set < sets; set++) for (let way = 0; way < ways; way++) rrip.set(set, way, 0);
    const insertsFar = config.simulator === 'dpc4' ? duel(context) : undefined;
    return {
      victim: (access, lines) => rrip.invalidOrVictim(access.set, lines),
      update(access, way, hit) {
        if (!hit && !insertsFar) return;
        if (access.type === WRITEBACK) rrip.set(access.set, way, rrip.long);
        else if (hit) rrip.set(access.set, way, 0);
        else rrip.set(access.set, way, insertsFar?.(access) ? rrip.distant : rrip.long);
      },
    };
  },
});

/** Counts a fill in its core's duel, and says whether the line enters first in line to leave. */
function duel({ sets, cores, storage }: Pick<BuildContext, 'sets' | 'cores' | 'storage'>): (access: Access) => boolean {
  if (sets < LEAST_SETS) throw new Error(`dpc4's drrip needs ${LEAST_SETS} sets or more.`);
  const classes = sets === 256 || sets === 512 ? 16 : sets >= 64 ? 8 : 4;
  const selectors = storage.table('selector', {
    entries: cores,
    bits: SELECTOR_BITS,
    initial: SELECTOR_MIDDLE,
    saturate: true,
  });
  const bimodal = new Bimodal(storage);
  return ({ set, core }) => {
    const setClass = (set - Math.floor(set / classes)) % classes;
    if (setClass === FAR_LEADER) selectors.add(core, -1);
    if (setClass === LONG_LEADER) selectors.add(core, 1);
    const isFar = setClass === FAR_LEADER || (setClass !== LONG_LEADER && selectors.get(core) >= SELECTOR_MIDDLE);
    return isFar && !bimodal.next();
  };
}
