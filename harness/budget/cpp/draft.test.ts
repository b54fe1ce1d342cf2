import { expect, it } from 'vitest';
import { rowsOn } from '../../loaders/cpp/manifest.ts';
import { kitConfig } from '../../machines/crc2/config/kit-configs.ts';
import { formatManifest, mergeDrafts } from './draft.ts';

const draft = (name, sizes, manifest = {}) => ({
  config: kitConfig(name),
  manifest,
  idleSizes: [],
  rows: Object.entries(sizes).map(([symbol, [entries, bits]]) => ({ symbol, entries, bits })),
});

it("gives a symbol one row where that is exact, and never one config's count with another's width", () => {
  const single = { fixed: [2048, 3], perCore: [16_384, 3], perLine: [32_768, 2], tags: [1024, 16], solo: [9, 1] };
  const four = { fixed: [2048, 3], perCore: [65_536, 3], perLine: [131_072, 2], tags: [4096, 14] };
  const merged = mergeDrafts([draft('config1', single), draft('config2', single), draft('config3', four)]);
  expect(merged.state).toEqual([
    { symbol: 'fixed', entries: 2048, bits: 3 },
    { symbol: 'perCore', entries: '16384 * cores', bits: 3 },
    { symbol: 'perLine', entries: 'sets * ways', bits: 2 },
    { symbol: 'tags', entries: 1024, bits: 16, configs: [1, 2] },
    { symbol: 'tags', entries: 4096, bits: 14, configs: [3] },
    { symbol: 'solo', entries: 9, bits: 1, configs: [1, 2] },
  ]);
  expect(JSON.parse(formatManifest(merged))).toEqual(merged);
});

it("keeps the manifest's own rows on the configs where they hold", () => {
  const state = [
    { symbol: 'ages', entries: 'sets * ways', bits: 2, note: 'mine' },
    { symbol: 'owner', entries: 'sets', bits: 1 },
  ];
  const merged = mergeDrafts([draft('config1', {}, { state }), draft('config3', { owner: [8192, 2] }, { state })]);
  expect(merged.state).toEqual([
    state[0],
    { ...state[1], configs: [1] },
    { symbol: 'owner', entries: 'sets', bits: 2, configs: [3] },
  ]);
});

it('takes a symbol for statistics only if it decides on no config', () => {
  const idle = {
    ...draft('config3', {}),
    rows: ['rare', 'hits'].map((symbol) => ({ symbol, kind: 'statistics' })),
    idleSizes: draft('config3', { rare: [400, 2], hits: [1, 17] }).rows,
  };
  expect(mergeDrafts([draft('config1', { rare: [100, 2] }), idle]).state).toEqual([
    { symbol: 'rare', entries: '100 * cores', bits: 2 },
    { symbol: 'hits', kind: 'statistics' },
  ]);
});

it('sizes rows by the defines, as the command line overrides them', () => {
  const manifest = {
    defines: { INDEX: 10, WIDTH: 3 },
    state: [{ symbol: 't', entries: '2^INDEX * cores', bits: 'WIDTH' }],
  };
  const rows = (params) => rowsOn(kitConfig('config3'), manifest, params);
  expect(rows({ INDEX: 12 })).toEqual([{ symbol: 't', entries: 16_384, bits: 3 }]);
  expect(() => rows({ WIDTH: 'wide' })).toThrow('WIDTH sizes a row of the manifest');
});
