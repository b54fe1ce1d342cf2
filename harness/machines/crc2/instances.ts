import { type Exports, instantiate, stringAt } from '../../base/wasm.ts';
import type { Config } from '../../policy/config.ts';

/** An instance of one of the two modules, which reads its settings from the config. */
export function instantiateFor<Made extends Exports>(name: 'core' | 'shared', config: Config, imports: object): Made {
  const setting = (part: number, key: number): number =>
    settingOf(config, stringAt(exports.memory, part), stringAt(exports.memory, key));
  const exports: Made = instantiate<Made>(name, { ...imports, settings: { setting } });
  return exports;
}

/** The part `machine` is the config's top level. A switch or a prefetcher is 0 when off. */
function settingOf(config: Config, part: string, key: string): number {
  const value: unknown = Reflect.get(part === 'machine' ? config : Reflect.get(config, part), key);
  return typeof value === 'string' ? Number(value !== 'none') : Number(value);
}
