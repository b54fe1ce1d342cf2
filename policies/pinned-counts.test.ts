import { expect, it } from 'vitest';
import { packagePath } from '../harness/paths.ts';
import { cachecup, scratchFolder } from '../harness/testing/cli.ts';

// Our own counts, to notice any change of behaviour. The cache is small so that a short run fills it many times.
const DEMAND_MISSES = {
  drrip: 37152,
  pacman: 37459,
  dip: 37690,
  'ship-pc-s': 36582,
  'ship-pp': 36020,
  hawkeye: 38892,
  paic: 36723,
  'pac:interval=4096': 38509,
  orl: 41642,
  prl: 41741,
  'stubborn-hl-reset-lru:interval=50000': 38070,
};

it('policies keep their pinned misses on a bundled trace', async () => {
  const cwd = scratchFolder({ 'small.json': JSON.stringify({ extends: 'config2', llc: { sets: 256 } }) });
  const policies = Object.keys(DEMAND_MISSES).flatMap((name) => ['-p', name]);
  const workload = [
    '-c',
    'small.json',
    '--warmup',
    '50k',
    '--instructions',
    '250k',
    packagePath('traces/pagerank.trace.xz'),
  ];
  const { code, stdout, stderr } = await cachecup(['screen', ...policies, ...workload, '--csv'], { cwd });
  expect(code, stderr).toBe(0);
  const [header, ...rows] = stdout
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const [policy, misses] = ['policy', 'demand_misses'].map((column) => header.indexOf(column));
  expect(Object.fromEntries(rows.map((row) => [row[policy], Number(row[misses])]))).toMatchObject(DEMAND_MISSES);
});
