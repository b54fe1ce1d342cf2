import { describe, expect, test } from 'vitest';
import { lineUp } from '../../loaders/lineup.ts';
import { extendConfig, kitConfig } from '../../machines/crc2/config/kit-configs.ts';
import { drawMixes } from '../file/random-mixes.ts';
import { runKey } from '../store/run-key.ts';
import { syntheticExperiment, syntheticPolicy } from '../testing/synthetic.ts';
import { planRuns } from './plan.ts';

const [a, b, c] = ['a', 'b', 'c'].map((name) => `/t/${name}.trace.xz`);
const srrip = syntheticPolicy('srrip');
const plan = (parts) => planRuns(syntheticExperiment(parts));
const names = (runs) => runs.map(({ name }) => name);

describe('the plan', () => {
  test('adds LRU and the alone runs, and gives each config the workloads that fit it', () => {
    const configs = [kitConfig('config1'), kitConfig('config4')];
    expect(names(plan({ configs, policies: [srrip], traces: [c], mixes: [[a, b, a, b]] }).listed)).toEqual([
      'lru on config1 with c',
      'srrip on config1 with c',
      'lru on config4 with a+b+a+b',
      'srrip on config4 with a+b+a+b',
      'lru on config6 with a',
      'lru on config6 with b',
    ]);
  });

  test('shares the alone runs with a listed config that is the same machine', () => {
    const configs = [kitConfig('config3'), { ...kitConfig('config5'), name: 'big' }];
    const { listed } = plan({ configs, traces: [a], mixes: [[a, a, a, b]] });
    expect(names(listed)).toEqual(['lru on config3 with a+a+a+b', 'lru on big with a', 'lru on big with b']);
  });

  test("runs a trace alone on one core of the user's machine, with the whole LLC", () => {
    const duo = extendConfig(kitConfig('config3'), { name: 'duo', cores: 2, llc: { sets: 4096 }, holdWarmCores: true });
    const { request } = plan({ configs: [duo], mixes: [[a, b]] }).listed[1];
    expect(request.config).toMatchObject({ name: 'duo-alone', cores: 1, llc: { sets: 4096 }, holdWarmCores: false });
  });

  test('lists equal runs under each name but starts only one', () => {
    const configs = [kitConfig('config1'), { ...kitConfig('config1'), name: 'copy' }];
    const { listed, distinct } = plan({ configs, traces: [a, a] });
    expect([listed.length, distinct.length]).toEqual([2, 1]);
  });

  test('gives training traces only to a policy with a profile pass', () => {
    const configs = [kitConfig('config3')];
    const checked = syntheticExperiment({ configs, policies: [srrip], mixes: [[a, b, a, b]], training: { [a]: c } });
    checked.lineup[1].admissions = [{ judgement: { verdict: 'outside the rules', needs: ['profile pass'] } }];
    const [baseline, profiled] = planRuns(checked).listed;
    expect([baseline.request.training, profiled.request.training]).toEqual([undefined, [c, b, c, b]]);
  });
});

describe("a run's key", () => {
  const request = { config: kitConfig('config1'), policy: srrip, traces: [a], warmup: 1, instructions: 2 };
  const keyOf = (changes = {}, content = {}) =>
    runKey({ ...request, ...changes }, () => ({ digest: 'x', format: 'standard', ...content }));

  test.each([
    ['the trace content', {}, { digest: 'y' }],
    ['the format', {}, { format: 'cloudsuite' }],
    ["the trace's name, which seeds the run", { traces: [b] }],
    ['the seed', { seed: 5 }],
    ['a config value', { config: extendConfig(request.config, { dram: { busCycles: 88 } }) }],
    ['the warm-up', { warmup: 2 }],
    ['the length', { instructions: 3 }],
    ["the policy's code", { policy: { ...srrip, digest: 'other' } }],
    ['training', { training: [b] }],
  ])('changes with %s', (_, changes, content) => {
    expect(keyOf(changes, content)).not.toBe(keyOf());
  });

  test.each([
    ["the trace's folder", { traces: ['/elsewhere/a.trace.xz'] }],
    ['a seed that the names would give anyway', { seed: 97 }],
    ["the config's name", { config: { ...request.config, name: 'mine' } }],
    ["the order of the config's keys", { config: Object.fromEntries(Object.entries(request.config).reverse()) }],
    ["the policy's label", { policy: { ...srrip, label: 'mine' } }],
  ])('does not change with %s', (_, changes) => {
    expect(keyOf(changes)).toBe(keyOf());
  });
});

test('policies run once each, and namesakes are told apart by their files', () => {
  const script = (label, source) => ({ label, kind: 'script', source, params: {}, digest: source });
  const files = [script('lru', '/p/lru.ts'), script('mine', '/p/x/mine.ts'), script('mine', '/p/y/mine.ts')];
  const labels = lineUp(syntheticPolicy('lru'), [srrip, syntheticPolicy('lru'), srrip, ...files]).map((p) => p.label);
  expect(labels).toEqual(['lru', 'srrip', 'lru (lru.ts)', 'mine (x/mine.ts)', 'mine (y/mine.ts)']);
});

describe('random mixes', () => {
  const draw = (traces, count, seed = 1) => drawMixes([...traces], { cores: 4, count, seed }).map((m) => m.join(''));

  test('depend on the seed alone, and a larger count keeps the earlier ones', () => {
    expect(draw('abcdef', 40).slice(0, 10)).toEqual(draw('abcdef', 10));
    expect(draw('abcdef', 10, 2)).not.toEqual(draw('abcdef', 10));
  });

  test('repeat a trace only when all 15 mixes of 4 from 6 are taken', () => {
    const sizes = draw('abcdef', 16).map((mix) => new Set(mix).size);
    expect(sizes.slice(0, 15)).toEqual(Array(15).fill(4));
    expect(sizes[15]).toBeLessThan(4);
  });

  test('stop when there are no more', () => {
    expect(draw('ab', 100).sort()).toEqual(['aaaa', 'aaab', 'aabb', 'abbb', 'bbbb']);
  });
});
