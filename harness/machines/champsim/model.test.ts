import { describe, expect, it } from 'vitest';
import { packagePath } from '../../base/paths.ts';
import { buildPolicy } from '../../llc/build.ts';
import { allBuiltIns, findBuiltIn } from '../../loaders/built-in/registry.ts';
import { resolvePolicy } from '../../loaders/resolve.ts';
import { simulate, simulateBuilt, withSources } from '../../simulate/simulate.ts';
import { asReference, referenceCases } from '../../testing/reference.ts';
import { requireShared, sharedPath } from '../../testing/requirements.ts';
import { run } from '../../workflows/run.ts';
import { configFromJson, configToJson, loadConfig } from '../load-config.ts';
import { modelOf } from '../models.ts';
import { champsim } from './model.ts';
import { SMALL_FILE } from './testing/machines.ts';

const traces = ['pagerank', 'hashjoin'].map((name) => packagePath(`traces/${name}.trace.xz`));
const load = (file) => configFromJson(file, 'small.json');

async function smallWorkload(changes = {}) {
  const L2C = { ...SMALL_FILE.L2C, prefetcher: 'next_line' };
  const config = await load({ ...SMALL_FILE, num_cores: 2, L2C, LLC: { sets: 256, ways: 16 }, ...changes });
  return { config, traces, warmup: 4000, instructions: 12_000 };
}

it.for(['4core-small-pf', 'dpc4-limited-hashjoin'])(
  "runs %s as ChampSim does, with the config's policy",
  async (id, context) => {
    requireShared(context);
    const { config, simulator, policy, cores, ...workload } = referenceCases('champsim/cases.json').find(
      (other) => other.id === id,
    );
    const report = await run({
      config: sharedPath(config),
      simulator,
      policy: simulator === 'dpc4' ? undefined : `stock-${policy}`,
      traces: workload.traces.map((path) => sharedPath(path)),
      warmup: workload.warmup,
      instructions: workload.instructions,
    });
    expect(report).toMatchObject({ policy: `stock-${policy}`, seed: 0 });
    expect(asReference(report.cores)).toEqual(cores);
  },
);

it.each([
  ['lru', '2025-05'],
  ['stock-srrip', '2025-05'],
  ['stock-ship', '2025-05'],
  ['stock-drrip', '2025-05'],
  ['stock-random', '2025-05'],
  ['stock-drrip', 'dpc4'],
])('has the same %s inside the engine and as a policy, under %s', async (name, simulator) => {
  const workload = await smallWorkload({ simulator });
  const { definition } = await findBuiltIn(name);
  const hosted = await simulateBuilt(workload, (clock) => buildPolicy(definition, { config: workload.config, clock }));
  expect(hosted.cores[0].turnover.evictions).toBeGreaterThan(1000);
  expect(await simulate({ ...workload, policy: await resolvePolicy(name) })).toEqual(hosted);
});

it("takes a core's MPKI up to its own finish", async () => {
  const { cores } = await simulate({ ...(await smallWorkload()), policy: await resolvePolicy('lru') });
  const early = cores.toSorted((a, b) => a.cycles - b.cycles)[0];
  const { load: loads, rfo } = early.llcAtFinish;
  expect(loads.misses).toBeLessThan(early.llc.load.misses);
  expect(early.demandMpki).toBe((1000 * (loads.misses + rfo.misses)) / early.instructions);
});

it('reports the events that every machine does', async () => {
  const events = [];
  const workload = {
    ...(await smallWorkload()),
    builtIn: 'lru',
    interval: 5000,
    report: (event) => events.push(event),
  };
  const { cores } = await withSources(workload, (sources) => champsim.run({ ...workload, sources }));
  const ofCore = events.filter(({ core = 0 }) => core === 0);
  expect(ofCore.map(({ kind }) => kind)).toEqual(['warm', 'interval', 'interval', 'finish']);
  expect(ofCore[0].cores).toEqual(cores.map(({ start }) => start));
  expect(ofCore[3]).toMatchObject({ cycles: cores[0].cycles, llc: cores[0].llcAtFinish });
});

describe('every built-in', async () => {
  const { config, ...lengths } = await smallWorkload({ num_cores: 1 });
  const workload = { ...lengths, config, traces: traces.slice(0, 1) };

  it.each((await allBuiltIns()).map(({ definition }) => definition.name))('%s fills the LLC', async (name) => {
    const [{ instructions, llc, turnover }] = (await simulate({ ...workload, policy: await resolvePolicy(name) }))
      .cores;
    expect(instructions).toBeGreaterThanOrEqual(workload.instructions);
    expect(llc.translation.misses).toBeGreaterThan(0);
    expect(turnover.evictions + turnover.bypasses).toBeGreaterThan(0);
  });
});

// Stored runs are keyed by the machine's version, so a count may be added here but never changed.
const PINNED = {
  'lru 1, 2025-05 1': [993119, 2219, 390944, 1558],
  'stock-drrip 1, dpc4 1': [908113, 2215, 376782, 1437],
  'ship-pp 1, 2025-05 1': [1019592, 2281, 397810, 1607],
  'belady 1, 2025-05 1': [1008800, 2142, 407599, 1654],
  'lrf-dyn 1, 2025-05 1': [990104, 2203, 391957, 1547],
  'prepromo-drrip 1, 2025-05 1': [1019516, 2294, 319257, 1960],
  'ship-iseq 1, 2025-05 1': [996996, 2242, 396763, 1578],
  'dfad-static 1, 2025-05 1': [1060693, 2427, 410279, 1789],
};

it.each([
  ['lru', '2025-05'],
  ['stock-drrip', 'dpc4'],
  ...['ship-pp', 'belady', 'lrf-dyn', 'prepromo-drrip', 'ship-iseq', 'dfad-static'].map((name) => [name, '2025-05']),
])('keeps the cycles and misses of its version with %s under %s', async (name, simulator) => {
  const { cores } = await simulate({ ...(await smallWorkload({ simulator })), policy: await resolvePolicy(name) });
  const counts = cores.flatMap(({ cycles, llc }) => [cycles, llc.load.misses]);
  const key = `${name} ${(await findBuiltIn(name)).definition.version ?? 1}, ${simulator} ${champsim.version}`;
  expect(counts, `A change needs a new version, and then: '${key}': [${counts.join(', ')}],`).toEqual(PINNED[key]);
});

describe('a config', () => {
  it('comes back whole from its JSON', async () => {
    const config = { ...(await loadConfig('dpc4-4core')), name: 'mine', budgetBitsPerCore: 5 };
    const back = await load(JSON.parse(JSON.stringify(configToJson(config))));
    expect({ ...back, champsim: back.champsim.machine }).toEqual({ ...config, champsim: config.champsim.machine });
  });

  it('has a digest of its machine, not of its wording', async () => {
    const digest = async (file) => champsim.digest(await load(file));
    expect(await digest({ name: 'a', LLC: { size: '2MB', replacement: 'ship' } })).toBe(
      await digest({ rob_size: 352 }),
    );
    const unlike = [
      { rob_size: 352 },
      { simulator: 'dpc4' },
      { PTW: { max_read: 3 } },
      { rob_size: 352, budgetBitsPerCore: 1 },
    ];
    expect(new Set(await Promise.all(unlike.map(digest))).size).toBe(unlike.length);
  });

  it('is refused once its LLC differs from its machine', async () => {
    const { config, ...workload } = await smallWorkload();
    const changed = { ...config, llc: { ...config.llc, sets: 64 } };
    await expect(run({ ...workload, config: changed })).rejects.toThrow('changed after loading');
  });

  it('keeps the whole LLC, at its own clock, for the runs alone on each kind of core', async () => {
    const config = await load({
      num_cores: 3,
      ooo_cpu: [{ frequency: 3000 }, { frequency: 4400 }, { frequency: 3000 }],
    });
    const alone = [0, 1, 2].map((core) => modelOf(config).aloneConfig(config, [config], core));
    expect(alone.map(({ name }) => name)).toEqual(['small-core0-alone', 'small-core1-alone', 'small-core0-alone']);
    for (const [core, { champsim }] of alone.entries()) {
      expect(champsim.machine.llc).toEqual(config.champsim.machine.llc);
      expect(champsim.machine.cores).toEqual([config.champsim.machine.cores[core]]);
    }
  });
});
