import { readFileSync } from 'node:fs';
import { packagePath } from '../../../base/paths.ts';
import type { Config } from '../../../policy/config.ts';

export const KIT_CONFIG_NAMES = ['config1', 'config2', 'config3', 'config4', 'config5', 'config6'] as const;
export type KitConfigName = (typeof KIT_CONFIG_NAMES)[number];

/** The values that a config file sets on top of the one it extends. */
export type ConfigChanges = { readonly [Key in keyof Config]?: Partial<Config[Key]> };

export function extendConfig(base: Config, changes: ConfigChanges): Config {
  const merged: Record<string, unknown> = { ...base };
  for (const [key, value] of Object.entries(changes)) {
    merged[key] = typeof value === 'object' ? { ...(merged[key] as object), ...value } : value;
  }
  return merged as unknown as Config;
}

/** One of the kit's six machines. A test checks their files against the schema, which spares each run the cost. */
export function kitConfig(name: KitConfigName): Config {
  const file = JSON.parse(readFileSync(packagePath('configs', `${name}.json`), 'utf8'));
  const { $schema: _schema, version: _version, extends: base, ...values } = file;
  return base ? extendConfig(kitConfig(base), { ...values, name }) : { name, ...values };
}
