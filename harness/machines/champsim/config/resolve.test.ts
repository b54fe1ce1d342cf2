import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { requireShared, sharedPath } from '../../../testing/requirements.ts';
import { machineOf, referenceMachine } from '../testing/machines.ts';
import type { CacheSpec, ChampSimMachine, Simulator } from './machine.ts';

function cacheLine(name: string, cache: CacheSpec): string {
  return (
    `${name} period ${cache.period} sets ${cache.sets} ways ${cache.ways} hit_latency ${cache.hitLatency} ` +
    `fill_latency ${cache.fillLatency} max_tag_check ${cache.maxTagCheck} max_fill ${cache.maxFill} ` +
    `mshr_size ${cache.mshrSize} rq ${cache.rqSize} wq ${cache.wqSize} pq ${cache.pqSize} own_pq ${cache.ownPqSize}`
  );
}

/** In the layout of `resolved.txt`. */
function linesOf({ cores, llc, dram, faultPenalty }: ChampSimMachine): string[] {
  return [
    ...cores.map(
      (core, id) =>
        `cpu${id} period ${core.period} rob ${core.robSize} registers ${core.registerFileSize} ` +
        `fetch_groups ${core.fetchGroups} load_answers ${core.loadAnswers}`,
    ),
    cacheLine('LLC', llc),
    ...cores
      .flatMap((core, id) => Object.entries(core.caches).map(([name, c]) => cacheLine(`cpu${id}_${name}`, c)))
      .sort(),
    `DRAM period ${dram.period} bytes ${dram.bytes} tCAS ${dram.tCAS} tRCD ${dram.tRCD} tRP ${dram.tRP} ` +
      `tRAS ${dram.tRAS} tREF ${dram.tREF} tRFC ${dram.tRFC} transfer ${dram.transfer} group_gap ${dram.groupGap}`,
    `memory fault_penalty ${faultPenalty}`,
  ];
}

describe('a ChampSim config', () => {
  it('works out to what ChampSim makes of each reference file', (context) => {
    requireShared(context);
    const sections = readFileSync(sharedPath('reference/champsim/resolved.txt'), 'utf8').split(/^== /m).slice(1);
    expect(sections.length).toBeGreaterThan(20);
    for (const section of sections) {
      const [title, ...lines] = section.replace(/ roots [\s\S]*/, '').split('\n');
      const [, names, simulator] = /^(.*) \((.*)\)$/.exec(title) ?? [];
      const paths = names.split(' then ').map((name) => `reference/champsim/configs/${name}`);
      expect(linesOf(referenceMachine(paths, simulator as Simulator)), title).toEqual(lines);
    }
  });

  it('stretches a list of cores by repeating each entry in place', () => {
    const { cores } = machineOf({ num_cores: 5, rob_size: 9, ooo_cpu: [{ rob_size: 100 }, {}] });
    expect(cores.map((core) => core.robSize)).toEqual([100, 100, 100, 9, 9]);
  });

  it('changes core 0 only in a later file that gives no num_cores', () => {
    const { cores } = machineOf({ num_cores: 2, L2C: { ways: 2 } }, { L2C: { ways: 4 } });
    expect(cores.map((core) => core.caches.L2C.ways)).toEqual([4, 2]);
  });

  it('joins lists, but not text', () => {
    const { llc, cores } = machineOf(
      { LLC: { prefetch_activate: ['LOAD'] }, L2C: { prefetch_activate: 'LOAD' } },
      { LLC: { prefetch_activate: ['RFO'] }, L2C: { prefetch_activate: 'RFO, WRITE' } },
    );
    expect(llc.prefetchActivate).toEqual(['LOAD', 'RFO']);
    expect(cores[0].caches.L2C.prefetchActivate).toEqual(['RFO', 'WRITE']);
  });

  it('reads older names, and lets the right one of a pair win', () => {
    const { llc, cores, dram } = machineOf({
      LLC: { max_read: 3, max_write: 5, max_fill: 7 },
      PTW: { ptw_rq_size: 5, ptw_max_read: 4, max_read: 1 },
      physical_memory: { frequency: 1600, data_rate: 3200, columns: 64, bank_columns: 1024, rows: 2, tRP: 12.5 },
    });
    expect(llc).toMatchObject({ maxTagCheck: 3, maxFill: 7 });
    expect(cores[0].walker).toMatchObject({ rqSize: 5, maxRead: 1 });
    expect(dram).toMatchObject({ beat: 625, columns: 64, rows: 65536, tRP: 12 * 1250 });
  });

  it("counts a TLB's size in pages, and takes a module's folder for its name", () => {
    const [{ caches }] = machineOf({ STLB: { size: '3MiB', replacement: '../replacement/srrip/' } }).cores;
    expect(caches.STLB).toMatchObject({ sets: 64, ways: 12, replacement: 'srrip' });
  });

  it('clocks a cache as the fastest part above it', () => {
    const { cores, llc } = machineOf({ frequency: 2000, L1I: { frequency: 2500 } });
    const { L1D, L2C, STLB } = cores[0].caches;
    expect([L1D, L2C, STLB, llc].map(({ period }) => period)).toEqual([500, 400, 500, 400]);
  });
});
