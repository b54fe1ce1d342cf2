import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { $ } from 'zx';
import { InputError } from '../../../base/errors.ts';
import { packagePath } from '../../../base/paths.ts';
import { scratchFolder } from '../../../testing/cli.ts';
import { KIT_CONFIG_NAMES, kitConfig } from './kit-configs.ts';
import { configFromJson, configToJson, loadConfig } from './load.ts';

const EXAMPLE = packagePath('configs/example-config.jsonc');

test.for(KIT_CONFIG_NAMES)('the file of %s passes every check and equals its name', async (name) => {
  expect(await loadConfig(packagePath('configs', `${name}.json`))).toEqual(await loadConfig(name));
});

test('ajv is loaded only for a file that is wrong', async () => {
  const script = `
    const { loadConfig } = await import('./dist/harness/machines/crc2/config/load.js');
    const { cache } = (await import('node:module')).createRequire(process.cwd() + '/');
    for (const config of ['config4', 'configs/config4.json', 'package.json']) {
      await loadConfig(config).catch(() => {});
      console.log(Object.keys(cache).some((path) => path.includes('/ajv/dist/core')));
    }`;
  const output = await $({ cwd: packagePath(), quiet: true })`${process.execPath} --input-type=module -e ${script}`;
  expect(output.lines()).toEqual(['false', 'false', 'true']);
});

test('a file extends config1 unless it says otherwise, and is named after itself', async () => {
  const base = kitConfig('config1');
  const config = await loadConfig('big LLC.JSON', scratchFolder({ 'big LLC.JSON': '{"llc": {"sets": 4096}}' }));
  expect(config).toEqual({ ...base, name: 'big LLC', llc: { ...base.llc, sets: 4096 } });
});

test('extends follows each file from its own folder', async () => {
  const folder = scratchFolder({
    'top.json': '{"extends": "parts/middle.json", "llc": {"ways": 8}}',
    'parts/middle.json': '{"extends": "./low.json", "name": "not inherited", "llc": {"ways": 4, "latency": 9}}',
    'parts/low.json': '{"extends": "config4"}',
  });
  const expected = { name: 'top', cores: 4, kitNumber: 4, llc: { sets: 8192, ways: 8, latency: 9 } };
  expect(await loadConfig('top.json', folder)).toMatchObject(expected);
});

test('a circle of extends is refused, also through a link', async () => {
  const folder = scratchFolder({ 'a.json': '{"extends": "b.json"}', 'b.json': '{"extends": "here/a.json"}' });
  symlinkSync('.', join(folder, 'here'));
  await expect(loadConfig('a.json', folder)).rejects.toThrow('circle: a.json -> b.json -> a.json');
});

test('a config that does not exist gets the nearest name', async () => {
  const folder = scratchFolder({ 'mine.json': '{"extends": "confg2"}' });
  await expect(loadConfig('Config3', folder)).rejects.toThrow('Did you mean "config3"?');
  await expect(loadConfig('mine', folder)).rejects.toThrow('Did you mean "mine.json"?');
  await expect(loadConfig('mine.json', folder)).rejects.toThrow(/mine.json: it extends "confg2".*"config2"\?/);
});

test('the example loads, and survives being written out', async () => {
  const config = await loadConfig(EXAMPLE);
  expect(config).toMatchObject({ name: 'example-config', cores: 2, prefetchers: { l1d: 'next-line', l2: 'none' } });
  expect(await configFromJson(JSON.parse(JSON.stringify(configToJson(config))), 'manifest.json')).toEqual(config);
});

test('the limits themselves are accepted', async () => {
  const extremes = { cores: 64, llc: { sets: 2 ** 18, ways: 64 }, l2: { sets: 2 ** 20, ways: 1 }, itlb: { sets: 1 } };
  expect(await configFromJson(extremes, 'c.json')).toMatchObject(extremes);
});

describe('refuses by name', () => {
  test.for([
    [{ llc: { set: 4 } }, 'unknown key "llc.set". Did you mean "sets"?'],
    [{ LLC: {} }, 'unknown key "LLC". Did you mean "llc"?'],
    [{ cores: 65 }, '"cores" is 65, but must be from 1 to 64.'],
    [{ cores: '4' }, '"cores" is "4", but must be a whole number.'],
    [{ core: { rob: 3 } }, '"core.rob" is 3, but must be from 4 to 1024.'],
    [{ core: { fetchWidth: 17 } }, '"core.fetchWidth" is 17'],
    [{ llc: { ways: 65 } }, '"llc.ways" is 65'],
    [{ llc: { sets: 3000 } }, '"llc.sets" is 3000, but must be a power of two, such as 2048 or 4096.'],
    [{ llc: { sets: 2 ** 21 } }, '"llc.sets" x "llc.ways" is 33554432 lines, but must be at most 16777216.'],
    [{ l2: { sets: 2 ** 18 } }, '"l2.sets" x "l2.ways" is 2097152 lines'],
    [{ l1i: { writeQueue: 8 } }, '"l1i.writeQueue" is 8, but must be 0.'],
    [{ l1d: { writeQueue: 3 } }, '"l1d.writeQueue" is 3'],
    [{ dtlb: { mshrs: 25 } }, '"stlb.readQueue" is 32, but must be at least "itlb.mshrs" + "dtlb.mshrs", which is 33.'],
    [{ l1d: { mshrs: 25 } }, '"l2.readQueue" is 32'],
    [{ l2: { mshrs: 17 } }, '"llc.readQueue" is 16'],
    [{ llc: { mshrs: 49 } }, '"dram.readQueue" is 48'],
    [{ dram: { writeQueue: 35 } }, '"dram.writeQueue" is 35'],
    [{ dram: { writeLowWatermark: 37 } }, '"dram.writeHighWatermark" is 36'],
    [{ dram: { rowHitLatency: 166 } }, '"dram.rowMissLatency" is 165'],
    [{ dram: { busCycles: 0 } }, '"dram.busCycles" is 0'],
    [
      { prefetchers: { l2: 'ip_stride' } },
      '"prefetchers.l2" is "ip_stride", but must be "none" or "ip-stride". Did you',
    ],
    [{ version: 2 }, 'its version is 2'],
    [[], 'the content is [], but must be an object'],
    [null, 'the content is null'],
  ])('%j', async ([value, message]) => {
    await expect(configFromJson(value, 'c.json')).rejects.toThrow(`c.json: ${message}`);
  });
});

describe('damaged input gives a whole config or an input error', () => {
  const shapeOf = (config) =>
    JSON.stringify(config, (_key, value) => (typeof value === 'object' ? value : typeof value));
  const isSound = (loading) =>
    loading.then(
      (config) => shapeOf(config) === shapeOf(kitConfig('config1')),
      (error) => error instanceof InputError,
    );

  test('damaged bytes', async () => {
    const bytes = readFileSync(EXAMPLE);
    const insert = fc.oneof(fc.uint8Array({ maxLength: 3 }), fc.constantFrom(...'{}[]",:-0e/*\\').map(Buffer.from));
    const damage = fc.asyncProperty(fc.nat(bytes.length), fc.nat(30), insert, (at, remove, inserted) => {
      const content = Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + remove)]);
      return isSound(loadConfig('c.json', scratchFolder({ 'c.json': content })));
    });
    await fc.assert(damage, { seed: 7, numRuns: 500 });
  });

  test('any value under any key', async () => {
    const base = configToJson(kitConfig('config1'));
    const key = fc.constantFrom('extends', '__proto__', ...Object.keys(base));
    const inner = fc.constantFrom(...Object.keys({ ...base.core, ...base.llc, ...base.dram, ...base.prefetchers }));
    const leaf = fc.oneof(fc.jsonValue(), fc.integer({ min: -1, max: 70 }), fc.string({ unit: 'binary-ascii' }));
    const value = fc.oneof(leaf, fc.dictionary(inner, leaf, { maxKeys: 2 }));
    const anyValue = fc.asyncProperty(key, value, (name, content) =>
      isSound(configFromJson({ [name]: content }, 'c.json')),
    );
    await fc.assert(anyValue, { seed: 8, numRuns: 2000 });
  });
});
