import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../../../base/errors.ts';
import { checkSchema, FORMAT_VERSION, faultsError } from '../../../base/input/schema.ts';
import { didYouMean } from '../../../base/input/suggest.ts';
import type { Config } from '../../../policy/config.ts';
import { type ConfigChanges, extendConfig, KIT_CONFIG_NAMES, kitConfig } from './kit-configs.ts';
import { sizeFaults } from './sizes.ts';

/** What `configs/config.schema.json` describes. */
export type ConfigFile = ConfigChanges & {
  readonly $schema?: string;
  readonly version?: number;
  readonly extends?: string;
};

/** One of the kit's configs by name, or a JSON file, whose path is relative to `baseDir`. */
export function loadConfig(nameOrPath: string, baseDir: string = process.cwd()): Promise<Config> {
  return loadExtended(nameOrPath, baseDir, []);
}

/** The config that a parsed file describes. `file` names it in errors, and a relative `extends` starts from there. */
export function configFromJson(value: unknown, file: string): Promise<Config> {
  return buildConfig(value, file, []);
}

/** A config file that needs no other. `configFromJson` gives the same config back, name included. */
export function configToJson(config: Config): ConfigFile {
  return { version: FORMAT_VERSION, ...config };
}

/** `extenders` are the files that led here, outermost first. */
async function loadExtended(nameOrPath: string, baseDir: string, extenders: readonly string[]): Promise<Config> {
  const kitName = KIT_CONFIG_NAMES.find((name) => name === nameOrPath);
  if (kitName) return kitConfig(kitName);
  const file = resolve(baseDir, nameOrPath);
  if (!existsSync(file)) refuseMissing(nameOrPath, file, extenders.at(-1));
  const { readJsonFile } = await import('../../../base/input/json-file.ts');
  const value = readJsonFile(file, 'config');
  if (extenders.some((extender) => existsSync(extender) && realpathSync(extender) === realpathSync(file))) {
    const circle = [...extenders, file].map((path) => basename(path)).join(' -> ');
    throw new InputError(`${extenders[0]}: "extends" goes in a circle: ${circle}.`);
  }
  return buildConfig(value, file, extenders);
}

async function buildConfig(value: unknown, file: string, extenders: readonly string[]): Promise<Config> {
  const checked = await checkSchema<ConfigFile>(value, 'config.schema.json', file);
  const { $schema: _schema, version: _version, extends: baseName = 'config1', ...changes } = checked;
  const base = await loadExtended(baseName, dirname(file), [...extenders, file]);
  const config = extendConfig(base, { name: basename(file).replace(/(?<=.)\.jsonc?$/i, ''), ...changes });
  const faults = sizeFaults(config);
  if (faults.length > 0) throw faultsError(file, faults);
  return config;
}

function refuseMissing(nameOrPath: string, file: string, extender: string | undefined): never {
  const hint = existsSync(`${file}.json`)
    ? ` Did you mean "${nameOrPath}.json"?`
    : didYouMean(nameOrPath, KIT_CONFIG_NAMES);
  const subject = extender ? `${extender}: it extends "${nameOrPath}", which` : `the config "${nameOrPath}"`;
  throw new InputError(`${subject} is not one of config1 to config6, and there is no file ${file}.${hint}`);
}
