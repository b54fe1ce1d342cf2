import { type Exports, stringAt } from '../../../base/wasm.ts';
import {
  BRANCH_PREDICTORS,
  type ChampSimMachine,
  PREFETCHERS,
  REQUEST_TYPES,
  STOCK_MODULES,
} from '../config/machine.ts';
import type { Progress } from '../result.ts';
import type { LlcManager } from './llc-manager.ts';

/** The engine knows a name by its place in a list, and a list of names by a bit for each. */
const NAMES: Readonly<Record<string, readonly string[]>> = {
  branchPredictor: BRANCH_PREDICTORS,
  prefetcher: PREFETCHERS,
  prefetchActivate: REQUEST_TYPES,
  replacement: STOCK_MODULES,
};

/** The machine, with all else that the engine is built from. */
export function specOf(machine: ChampSimMachine, llc: LlcManager, start: Progress): object {
  const privateParts = machine.cores.flatMap((core) => [core, core.walker, ...Object.values(core.caches)]);
  return {
    ...machine,
    tickLength: Math.min(...[...privateParts, machine.llc, machine.dram].map(({ period }) => period)),
    isDpc4: machine.simulator === 'dpc4',
    shufflesPages: machine.pageSeed !== null,
    firstTick: start.cycles,
    firstPosition: start.instructions,
    reportsMisses: false,
    followsStreams: false,
    ...llc.spec,
  };
}

/** What `engine/spec.ts` declares. It knows each object by a number, and `root` by 0. */
export function specReader(root: object, memory: () => Exports['memory']): object {
  const objects = [root];
  const keep = (object: object): number => objects.push(object) - 1;
  return {
    specPart: (spec: number, key: number) => keep(Reflect.get(objects[spec], stringAt(memory(), key))),
    specItem: (spec: number, index: number) => keep(Reflect.get(objects[spec], index)),
    specNumber: (spec: number, key: number) => numberAt(objects[spec], stringAt(memory(), key)),
  };
}

function numberAt(object: object, key: string): number {
  const value: unknown = Reflect.get(object, key);
  if (value === undefined) throw new Error(`the machine's description lacks ${key}`);
  if (Array.isArray(value)) return value.reduce((bits, name) => bits | (1 << NAMES[key].indexOf(name)), 0);
  return typeof value === 'string' ? NAMES[key].indexOf(value) : Number(value);
}
