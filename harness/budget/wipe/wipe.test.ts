import { beforeEach, describe, expect, it } from 'vitest';
import { requireCompiler, writeEntry } from '../../loaders/cpp/testing/entries.ts';
import { declare, judge } from '../testing/small.ts';

beforeEach((context) => requireCompiler(context));

/** Each table stores more than its decisions read. */
const WASTEFUL = {
  globals: `#include <deque>
    #include <vector>
    uint64_t middle[64];                // bits 8 to 11 are read
    vector<uint32_t> onHeap(1024);      // the low 2 bits are read
    uint8_t scattered[64][16];          // read in four sets that follow no pattern
    uint64_t hashed[64];                // all is read, through a hash of 4 bits
    uint8_t one[64], other[64];         // either can stand in for the other
    deque<uint64_t> recent[64];         // 4 lines each, in chunks that have room for 64`,
  victim: `uint64_t sum = (middle[set] >> 8 & 15) + onHeap[set * 16 + address / 4096 % 16] % 4 + (one[set] | other[set]);
    if (set == 3 || set == 17 || set == 40 || set == 62) for (int way = 0; way < 16; way++) sum += scattered[set][way];
    for (uint64_t line : recent[set]) sum += line;
    return (sum + (hashed[set] * 0x9e3779b97f4a7c15 >> 60)) % 17 % 16;`,
  update: `middle[set] = hashed[set] = address ^ pc;
    onHeap[set * 16 + way] = pc;
    scattered[set][way] = rand() % 16;
    one[set] = other[set] = address >> 13 & 3;
    recent[set].push_back(address >> 12 & 0xffff);
    if (recent[set].size() > 4) recent[set].pop_front();`,
};

const ROWS = {
  middle: { entries: 'sets', bits: 4 },
  onHeap: { entries: 'sets * ways', bits: 2 },
  scattered: { entries: '4 * ways', bits: 4 },
  hashed: { entries: 'sets', bits: 64 },
  one: { kind: 'statistics' },
  other: { entries: 'sets', bits: 2 },
  recent: { entries: '4 * sets', bits: 16 },
};

function judgeWith(changes) {
  const rows = Object.entries({ ...ROWS, ...changes }).map(([symbol, row]) => ({ symbol, ...row }));
  return judge(declare(writeEntry(WASTEFUL), rows));
}

describe('a row that pays for less than is stored', () => {
  it('is proved where no decision reads the rest', async () => {
    expect(await judgeWith({})).toMatchObject({ verdict: 'declared', findings: [], claims: [] });
  });

  it('breaks the rules if it is a bit or a set short, or leans on a copy that is not paid for', async () => {
    const { verdict, findings } = await judgeWith({
      middle: { entries: 'sets', bits: 3 },
      scattered: { entries: '3 * ways', bits: 4 },
      hashed: { entries: 'sets', bits: 4 },
      other: { entries: 1, bits: 1 },
    });
    expect(verdict).toBe('breaks the rules');
    expect(findings.flatMap((finding) => /^"(\w+)" is/.exec(finding)?.[1] ?? [])).toEqual([
      'middle',
      'scattered',
      'hashed',
      'other',
    ]);
  });

  it('is a claim if it gives a reason, and needs one', async () => {
    const reason = 'Only its hash is used.';
    expect(
      await judgeWith({ hashed: { entries: 'sets', bits: 4, reason }, other: { ...ROWS.other, reason } }),
    ).toMatchObject({
      verdict: 'claimed',
      claims: [{ symbol: 'hashed', bits: 256, reason }],
      findings: [expect.stringMatching(/^"hashed" stores [\d,]+ bits and pays for 256.*Only its hash/)],
    });
  });
});
