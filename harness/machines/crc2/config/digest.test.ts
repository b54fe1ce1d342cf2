import { expect, test } from 'vitest';
import { keyedValues } from './digest.ts';
import { extendConfig, kitConfig } from './kit-configs.ts';

const released = kitConfig('config2');
const withNewKeys = (config, banks = 8) => ({
  ...extendConfig(config, { dram: { banks } }),
  victimCache: { lines: 0 },
});
const keyed = (config) => keyedValues(config, withNewKeys(kitConfig('config1')));

test('a key that a later release adds counts only when it leaves its default', () => {
  expect(keyed(withNewKeys(released))).toEqual(keyed(released));
  expect(keyed(withNewKeys(released, 16))).not.toEqual(keyed(released));
});
