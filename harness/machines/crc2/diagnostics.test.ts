import { expect, it } from 'vitest';
import { randomTrace } from '../../testing/random-trace.ts';
import { runRecords } from './testing/run-records.ts';

const changes = { l1d: { sets: 2 }, l2: { sets: 4 }, llc: { sets: 8 } };
const traces = [randomTrace(1, 5000), randomTrace(2, 5000)];
const sum = (values) => values.reduce((total, value) => total + value, 0);

it.each([0, 2000])('accounts for every miss after a warm-up of %i', async (warmup) => {
  const { totals } = await runRecords(traces, { changes, warmup });
  const misses = sum(totals.flatMap(({ llc }) => Object.values(llc).map((type) => type.misses)));
  const { atStart, atEnd } = totals[0].occupancy;
  expect([atStart === 1, atEnd]).toEqual([warmup > 0, 1]);
  expect(sum(totals.map(({ turnover }) => turnover.evictions)) + (atEnd - atStart) * 8 * 16).toBe(misses);
});

it('says where measurement began, and reports intervals without moving a number', async () => {
  const events = [];
  const result = await runRecords(traces, { changes, warmup: 700, interval: 1000, report: (it) => events.push(it) });
  expect(result).toEqual(await runRecords(traces, { changes, warmup: 700 }));
  expect(result.cores.map(({ start }) => start)).toEqual(events.find(({ kind }) => kind === 'warm').cores);
  for (const core of [0, 1]) {
    const own = events.filter((event) => event.kind === 'interval' && event.core === core);
    expect(own.map(({ instructions }) => Math.floor(instructions / 10))).toEqual([100, 200, 300, 400]);
  }
});
