// Finds a config by its name or file, and tells from a file's content which machine it is for.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../base/errors.ts';
import { didYouMean } from '../base/input/suggest.ts';
import type { Config } from '../policy/config.ts';
import type { ChampSimConfig } from './champsim/config/config.ts';
import * as champsim from './champsim/config/load.ts';
import { KIT_CONFIG_NAMES, kitConfig } from './crc2/config/kit-configs.ts';
import * as crc2 from './crc2/config/load.ts';
import { modelOf } from './models.ts';

export type ConfigOptions = champsim.ChampSimConfigOptions;

const { CHAMPSIM_CONFIG_NAMES } = champsim;
export const CONFIG_NAMES_IN_WORDS = `config1 to config6, ${CHAMPSIM_CONFIG_NAMES.join(', ')}`;

interface ParsedFile {
  readonly path: string;
  readonly value: unknown;
  /** A message for each key that is given twice. */
  readonly repeats: readonly string[];
}

/** A shipped config by name, or a JSON file of either machine, whose path is relative to `baseDir`. */
export async function loadConfig(
  nameOrPath: string,
  baseDir: string = process.cwd(),
  options: ConfigOptions = {},
): Promise<Config> {
  const kitName = KIT_CONFIG_NAMES.find((name) => name === nameOrPath);
  if (kitName) return kitConfig(kitName);
  const shipped = champsim.shippedLayer(nameOrPath);
  if (shipped) return champsim.configFromLayers([shipped], options);
  const { path, value, repeats } = await readConfig(nameOrPath, baseDir);
  if (repeats.length > 0 && (await machineOf(value)) !== 'champsim') throw new InputError(repeats[0]);
  for (const repeat of repeats) options.onWarning?.(lastStands(repeat));
  return configFromJson(value, path, options);
}

/** The config that a parsed file describes. `file` names it in errors, and relative paths start from there. */
export async function configFromJson(value: unknown, file: string, options: ConfigOptions = {}): Promise<Config> {
  const machine = await machineOf(value);
  if (machine === 'champsim' || (machine === 'either' && options.simulator)) {
    return champsim.configFromLayers([await champsim.parsedLayer(value, file, options)], options);
  }
  if (machine === 'either') {
    options.onWarning?.(
      `${file} sets nothing, so it is config1. For ChampSim's defaults, give a simulator, such as 2025-05.`,
    );
  }
  return crc2.configFromJson(value, file);
}

/** A config file that needs no other. `configFromJson` gives the same config back, name included. */
export function configToJson(config: Config): crc2.ConfigFile {
  return modelOf(config).toJson(config);
}

/** The machine that ChampSim builds from these files or shipped names, the last one winning. */
export async function loadChampSimConfig(
  namesOrPaths: readonly string[],
  options: ConfigOptions = {},
): Promise<ChampSimConfig> {
  const layers = [];
  for (const nameOrPath of namesOrPaths)
    layers.push(champsim.shippedLayer(nameOrPath) ?? (await readLayer(nameOrPath, options)));
  return champsim.configFromLayers(layers, options);
}

/** What a call's `config` and `simulator` name together. */
export async function chosenConfig(options: ConfigOptions & { readonly config?: string | Config }): Promise<Config> {
  const { simulator, config: chosen = simulator ? 'champsim' : 'config1' } = options;
  const config = typeof chosen === 'object' ? chosen : await loadConfig(chosen, process.cwd(), options);
  if (simulator && config.simulator !== simulator) {
    options.onWarning?.(
      `the simulator ${simulator} applies only to a ChampSim config's name or file, so not to ${config.name}.`,
    );
  }
  return config;
}

async function readLayer(nameOrPath: string, options: ConfigOptions): Promise<champsim.ConfigLayer> {
  const isKitName = KIT_CONFIG_NAMES.some((name) => name === nameOrPath);
  const file = isKitName ? undefined : await readConfig(nameOrPath, process.cwd());
  if (!file || (await machineOf(file.value)) === 'crc2') {
    throw new InputError(
      `${nameOrPath} is a config of the CRC-2 machine, not ChampSim's. Use \`cachecup kit\` for it.`,
    );
  }
  for (const repeat of file.repeats) options.onWarning?.(lastStands(repeat));
  return champsim.parsedLayer(file.value, file.path, options);
}

async function readConfig(nameOrPath: string, baseDir: string): Promise<ParsedFile> {
  const path = resolve(baseDir, nameOrPath);
  if (!existsSync(path)) {
    const hint = existsSync(`${path}.json`)
      ? ` Did you mean "${nameOrPath}.json"?`
      : didYouMean(nameOrPath, [...KIT_CONFIG_NAMES, ...CHAMPSIM_CONFIG_NAMES]);
    throw new InputError(
      `the config "${nameOrPath}" is not one of ${CONFIG_NAMES_IN_WORDS}, and there is no file ${path}.${hint}`,
    );
  }
  const { readJsonFile } = await import('../base/input/json-file.ts');
  const repeats: string[] = [];
  return { path, value: readJsonFile(path, 'config', (message) => repeats.push(message)), repeats };
}

function lastStands(repeat: string): string {
  return `${repeat} As in ChampSim, the last one counts.`;
}

/** By whose keys it has more of, so that one misspelt key gets the right advice. `either` has no key but a name. */
async function machineOf(value: unknown): Promise<'crc2' | 'champsim' | 'either' | 'unknown'> {
  const { topLevelKeys } = await import('./champsim/config/check-file.ts');
  const object = Array.isArray(value) ? value[0] : value;
  if (typeof object !== 'object' || object === null) return 'unknown';
  const keys = Object.keys(object).filter((key) => key !== 'name' && key !== '$schema');
  if (keys.length === 0) return 'either';
  const ofCrc2 = keys.filter(
    (key) => key === 'version' || key === 'extends' || Object.hasOwn(kitConfig('config1'), key),
  );
  const lead = keys.filter((key) => Object.hasOwn(topLevelKeys(), key)).length - ofCrc2.length;
  if (lead === 0) return 'unknown';
  return lead > 0 ? 'champsim' : 'crc2';
}
