import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { requireCompiler } from '../../loaders/cpp/testing/entries.ts';
import { Study } from '../../study/testing/study.ts';
import { encodeRecords } from '../../testing/records.ts';

/** A loop over more lines than the LLC's 256, on which it pays to keep most ways for good. */
const loop = (lines) =>
  encodeRecords(
    Array.from({ length: 4000 }, (_, at) => ({ pc: 0x400000 + 4 * (at % 8), loads: [0x100000 + 64 * (at % lines)] })),
  );

const SCRIPT = `import { definePolicy } from 'cachecup';
let calls = 0;
export default definePolicy({
  name: 'keeper',
  params: { churned: 16, padding: 0, cheats: false },
  allowed: { churned: [0, 1, 8, 16], padding: [0, 300000] },
  build({ sets, storage, params }) {
    const next = storage.table('next', { entries: sets, bits: 4 });
    storage.table('padding', { entries: 1 + params.padding, bits: 1 });
    if (params.churned === 0) throw new Error('some way must churn');
    return {
      victim: ({ set }, lines) => lines.firstInvalid() >= 0 ? lines.firstInvalid() : params.cheats ? calls++ & 1 : next.get(set),
      update: ({ set }, way, hit) => hit || next.set(set, (way + 1) % params.churned),
    };
  },
});`;

const ENTRY = `#include "champsim_crc2.h"
#include "cachecup_ledger.h"
ledger::Table<4> upcoming;
void InitReplacementState() { upcoming.declare("upcoming", 16, 0); }
uint32_t GetVictimInSet(uint32_t, uint32_t set, const BLOCK *lines, uint64_t, uint64_t, uint32_t) {
    for (uint32_t way = 0; way < 16; way++) if (!lines[way].valid) return way;
    return upcoming.get(set);
}
void UpdateReplacementState(uint32_t, uint32_t set, uint32_t way, uint64_t, uint64_t, uint64_t, uint32_t, uint8_t hit) {
    if (!hit) upcoming.set(set, (way + 1) % CHURNED);
}
void PrintStats_Heartbeat() {}
void PrintStats() {}`;

const study = new Study(
  {},
  { 'keeper.ts': SCRIPT, 'keeper.cc': ENTRY, 'loops/x.trace': loop(400), 'loops/y.trace': loop(440) },
);
const tune = (...words) =>
  study.cachecup(
    'tune',
    ...words,
    '-t',
    'loops',
    '-c',
    'solo.json',
    '--warmup',
    1000,
    '--instructions',
    2000,
    '--confirm',
    1,
  );

it('finds the best setting that fits, checks it on other programs, and resumes from the store', async () => {
  const first = await tune('keeper.ts:cheats=false', '--out', 'tuned');
  expect(first.code, first.stderr).toBe(0);
  expect(first.stdout).toMatch(/Held out: [xy]\nThe best is verified. Use:\n-p keeper.ts:churned=1\n$/);
  expect(['svg', 'pdf'].map((type) => existsSync(study.path(`tuned/figures/score-storage.${type}`)))).toEqual([
    true,
    true,
  ]);

  const again = await tune('keeper.ts:cheats=false', '--out', 'again', '--json', '--jobs', 1);
  expect(again.stderr).not.toMatch(/[1-9]\d* to run/);
  expect(study.read('again/tuning.csv')).toBe(study.read('tuned/tuning.csv'));
  const { candidates, winner } = JSON.parse(again.stdout);
  const states = Object.fromEntries(candidates.map(({ spec, state }) => [spec, state]));
  expect(states).toMatchObject({
    'keeper.ts': 'confirmed',
    'keeper.ts:churned=8': 'estimated',
    'keeper.ts:churned=1,padding=300000': 'over budget',
    'keeper.ts:churned=0': 'failed',
  });
  expect(Math.min(winner.estimatedScore, winner.score, winner.heldOutScore)).toBeGreaterThan(1.05);
});

it('stops at its count', async () => {
  const { stdout } = await tune('keeper.ts:cheats=false,padding=0', '--candidates', 2, '--json');
  expect(JSON.parse(stdout).candidates.filter(({ workloads }) => workloads > 0)).toHaveLength(2);
});

it('crowns no setting that a full audit finds to cheat', async () => {
  const { stdout, stderr } = await tune('keeper.ts:churned=16,padding=0');
  expect(stderr).toContain('keeper.ts:cheats=true (breaks the rules)');
  expect(stdout).toMatch(/-p keeper.ts\n$/);
});

it("tunes a C++ entry's -D values", async (context) => {
  requireCompiler(context);
  const { stdout, stderr } = await tune('keeper.cc:CHURNED=1|16', '--hold-out', 0);
  expect(stdout, stderr).toMatch(/-p keeper.cc:CHURNED=1\n$/);
});
