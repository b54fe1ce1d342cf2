// ChampSim's stock modules as they behave, which is not as their names say: ChampSim tells them of no fill, so a new
// line keeps the value of the one it replaces. Published baselines contain this.
import { definePolicy, WRITEBACK } from 'cachecup/policy';
import { Rrip } from '../parts/rrip.ts';

export const STOCK_SOURCE = "ChampSim's stock module";

export const stockSrrip = definePolicy({
  name: 'stock-srrip',
  idea: 'SRRIP in which a new line enters first in line to leave.',
  source: STOCK_SOURCE,
  build({ sets, ways, storage }) {
    const rrip = new Rrip(storage, sets, ways);
    return {
      victim: (access, lines) => rrip.invalidOrVictim(access.set, lines),
      update(access, way, hit) {
        if (hit) rrip.set(access.set, way, 0);
      },
    };
  },
});

export const stockShip = definePolicy({
  name: 'stock-ship',
  idea: '`stock-srrip` that ignores writeback hits; its predictor has no effect.',
  source: STOCK_SOURCE,
  build({ sets, ways, storage, config }) {
    if (config.simulator === 'dpc4') {
      throw new Error(
        "dpc4 has a version of ship of its own, which cachecup lacks. Use ship-pc, or the module's folder.",
      );
    }
    const rrip = new Rrip(storage, sets, ways);
    return {
      victim: (access, lines) => rrip.invalidOrVictim(access.set, lines),
      update(access, way, hit) {
        if (hit && access.type !== WRITEBACK) rrip.set(access.set, way, 0);
      },
    };
  },
});

/** Its victim function fits no form that ChampSim knows, and so is never called. */
export const stockRandom = definePolicy({
  name: 'stock-random',
  idea: 'In a full set, always evict way 0.',
  source: STOCK_SOURCE,
  build: () => ({ victim: (_access, lines) => Math.max(0, lines.firstInvalid()), update() {} }),
});
