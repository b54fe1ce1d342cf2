import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, it } from 'vitest';
import { packagePath } from '../../base/paths.ts';
import { runTool } from '../../base/programs.ts';
import { requireCompiler, writeEntry } from '../../loaders/cpp/testing/entries.ts';
import { scratchFolder } from '../../testing/cli.ts';
import { createPolicy } from '../../workflows/scaffold.ts';
import { declare, judge } from '../testing/small.ts';

beforeEach((context) => requireCompiler(context));

const HEADER = readFileSync(packagePath('include/inc/cachecup_ledger.h'), 'utf8');

/** An entry whose environment chooses its offence, so that one build serves for all. */
const TEMPTED = {
  globals: `#include "cachecup_ledger.h"
    ledger::Table<4> hand("hand", 64);
    ledger::SignedTable<3> mood("mood", 1, -4);
    ledger::Statistic calls("calls");
    int stray;
    const string offence = getenv("OFFENCE") ? getenv("OFFENCE") : "";`,
  victim: `hand.set(set, (hand[set] + 1) % 16);
    calls.add();
    if (offence == "stray") stray = set;
    if (offence == "late" && calls.value() == 100) ledger::Table<1>("late", 1);
    if (offence == "overfill") *(uint8_t *)(*ledger::cachecup_ledger_1())->earlier->earlier->cells |= 64;
    return (hand[set] + (mood[0] < 0) + (offence == "steer" ? calls.value() : 0)) % 16;`,
  update: 'mood.addSaturating(0, hit ? 1 : -1);',
};

it.for([
  ['', 'verified', undefined],
  ['stray', 'undeclared', /"stray" changes/],
  ['late', 'breaks the rules', /declares a table after its first accesses/],
  ['overfill', 'breaks the rules', /table "hand" holds more than its 4 bits/],
  ['steer', 'breaks the rules', /"calls" is a statistic/],
])('an entry of tables with the offence "%s" is %s', async ([offence, verdict, finding], { onTestFinished }) => {
  process.env.OFFENCE = offence;
  onTestFinished(() => delete process.env.OFFENCE);
  // The offence is no part of a measurement's key, but a row is.
  const entry = offence
    ? declare(writeEntry(TEMPTED), [{ symbol: `no ${offence}`, kind: 'constant' }])
    : writeEntry(TEMPTED);
  const judgement = await judge(entry);
  expect(judgement.verdict).toBe(verdict);
  if (finding) expect(judgement.findings.join('\n')).toMatch(finding);
  else expect(judgement).toMatchObject({ bits: 64 * 4 + 3, findings: [] });
});

it("a manifest's rows add to the tables, and the entry is then declared", async () => {
  const entry = declare(writeEntry(TEMPTED), [{ symbol: 'stray', entries: 1, bits: 6 }]);
  expect(await judge(entry)).toMatchObject({ verdict: 'declared', bits: 64 * 4 + 3 + 6 });
  expect((await judge(entry, { sizeOnly: true })).bits).toBe(64 * 4 + 3 + 6);
});

it('the class template is verified', async () => {
  const folder = join(scratchFolder(), 'mine');
  await createPolicy(folder, { class: true });
  expect(await judge(folder)).toMatchObject({ verdict: 'verified', findings: [] });
});

it('the header stands alone in C++11, saturates at both ends, and stops at what does not fit', async () => {
  const main = `#include "cachecup_ledger.h"
    template <typename Table> void ends() {
      Table table("t", 1);
      table.addSaturating(0, INT64_MAX), table.addSaturating(0, INT64_MAX), table.addSaturating(0, 9);
      printf("%llx ", static_cast<unsigned long long>(table[0]));
      table.addSaturating(0, INT64_MIN), table.addSaturating(0, INT64_MIN), table.addSaturating(0, -9);
      printf("%lld\\n", static_cast<long long>(table[0]));
    }
    int main(int count, char **words) {
      ledger::Table<3> table("narrow", 2);
      if (count == 3) table.add(uint64_t(atoi(words[1])), atoi(words[2]));
      ends<ledger::Table<1>>(), ends<ledger::SignedTable<6>>(), ends<ledger::Table<32>>(), ends<ledger::Table<64>>();
      ends<ledger::SignedTable<64>>();
    }`;
  const folder = scratchFolder({ 'main.cc': main, 'cachecup_ledger.h': HEADER });
  const warnings = ['-Wall', '-Wextra', '-Wshadow', '-Wpedantic', '-Werror'];
  expect(await runTool(['g++', '-std=c++11', ...warnings, 'main.cc'], folder)).toMatchObject({ ok: true, stderr: '' });
  const run = (...words) => runTool([join(folder, 'a.out'), ...words], folder);
  expect((await run()).stdout).toBe(
    '1 0\n1f -32\nffffffff 0\nffffffffffffffff 0\n7fffffffffffffff -9223372036854775808\n',
  );
  for (const [words, message] of [
    [['0', '8'], 'holds 3 bits, so 8 does not fit'],
    [['0', '-1'], 'so -1 does not fit'],
    [['2', '1'], 'has 2 entries, so index 2 is out of range'],
  ]) {
    expect(await run(...words)).toMatchObject({ ok: false, stderr: expect.stringContaining(message) });
  }
});
