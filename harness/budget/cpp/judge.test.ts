import { readFileSync } from 'node:fs';
import { beforeEach, describe, expect, it } from 'vitest';
import { manifestPath } from '../../loaders/cpp/manifest.ts';
import { requireCompiler, writeEntry, writeStreamingTrace } from '../../loaders/cpp/testing/entries.ts';
import { resolvePolicy } from '../../loaders/resolve.ts';
import { admitPolicy } from '../admit.ts';
import { declare, judge, SMALL } from '../testing/small.ts';
import { mergeDrafts, writeDraftManifest } from './draft.ts';
import { judgeEntry } from './judge.ts';

beforeEach((context) => requireCompiler(context));

/** State in every place where C++ can keep it. */
const HOARDER = {
  globals: `#include <list>
    #include <map>
    #include <random>
    #include <sys/mman.h>
    #include <vector>
    uint32_t ages[256][16];
    struct Line { int trust; uint64_t uses; } info[64][16];
    namespace { struct Counter { static short value; }; short Counter::value; }
    thread_local uint8_t perThread;
    vector<uint32_t> onHeap(1024);
    map<uint64_t, bool> seen;
    list<int> order{0, 1, 2, 3};
    string text(64, 'a');
    uint8_t *mapped = (uint8_t *)mmap(0, 64, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    uintptr_t disguised = ~(uintptr_t)calloc(64, 1);
    mt19937 engine(1);
    int weights[2];
    map<int, uint64_t> countOfType;`,
  init: 'weights[1] = 5;',
  victim: `static uint8_t hand;
    static const vector<int> lazy(3, weights[1]);
    hand = (hand + 1 + engine() % 2) % 16;
    int sum = hand + lazy[0] + seen.size() + Counter::value + perThread + order.front() + text[set] + mapped[set];
    for (int way = 0; way < 16; way++) sum += ages[set][way] + info[set][way].trust + onHeap[set * 16 + way];
    return uint32_t(sum + ((uint8_t *)~disguised)[set]) % 37 % 16;`,
  update: `ages[set][way] = rand() % 8;
    info[set][way].trust = rand() % 16 - 8;
    info[set][way].uses++;
    Counter::value = rand() % 4;
    perThread = rand() % 2;
    onHeap[set * 16 + way] = rand() % 32;
    seen[address / 64] = true;
    order.splice(order.begin(), order, next(order.begin(), rand() % 4));
    text[set] = '0' + rand() % 4;
    mapped[set] = rand() % 4;
    ((uint8_t *)~disguised)[set] = rand() % 4;
    countOfType[type]++;`,
  // It divides by zero if its statistics have just been wiped.
  heartbeat: 'cout << 100 / countOfType[RFO];',
};

const TRUE_STATE = [
  { symbol: 'ages', entries: 'sets * ways', bits: 3 },
  { symbol: 'info', entries: 'sets * ways', bits: 4 },
  { symbol: 'info.uses', kind: 'statistics' },
  { symbol: 'Counter::value', entries: 1, bits: 2 },
  { symbol: 'GetVictimInSet::hand', entries: 1, bits: 4 },
  { symbol: 'perThread', entries: 1, bits: 1 },
  { symbol: 'onHeap', entries: 1024, bits: 5 },
  { symbol: 'seen', entries: 32_768, bits: 29 },
  { symbol: 'order', entries: 4, bits: 2 },
  { symbol: 'text', entries: 'sets', bits: 7 },
  { symbol: 'mapped', entries: 'sets', bits: 2 },
  { symbol: '(heap)', entries: 'sets', bits: 2 },
  { symbol: 'weights', kind: 'constant' },
  { symbol: 'countOfType', kind: 'statistics' },
];

const withRows = (...rows) => TRUE_STATE.map((row) => rows.find(({ symbol }) => symbol === row.symbol) ?? row);

describe('without a manifest', () => {
  it('an entry is undeclared but admitted', async () => {
    const judgement = await admitPolicy(await resolvePolicy(writeEntry(HOARDER)), SMALL);
    expect(judgement).toMatchObject({ verdict: 'undeclared', bits: undefined, ledger: [] });
  });

  it('the draft has all that changes and nothing else, at its true width, and passes as it stands', async () => {
    const entry = writeEntry(HOARDER);
    const { verdict, draft } = await judge(entry, { thorough: true, isDrafting: true });
    expect(verdict).toBe('undeclared');
    const sizes = Object.fromEntries(
      mergeDrafts([draft]).state.map((row) => [row.symbol, row.kind ?? `${row.entries} x ${row.bits}`]),
    );
    expect(sizes).toEqual({
      ages: 'sets * ways x 3',
      'info.trust': 'sets * ways x 4',
      'info.uses': 'statistics',
      'Counter::value': '1 x 2',
      'GetVictimInSet::hand': '1 x 4',
      perThread: '1 x 1',
      onHeap: 'sets * ways x 5',
      seen: expect.stringMatching(/^\d{4,5} x [23]\d$/),
      order: expect.stringMatching(/x 1$/),
      text: expect.stringMatching(/^sets x/),
      mapped: 'sets x 2',
      '(heap)': 'sets x 2',
      countOfType: 'statistics',
    });

    expect(await writeDraftManifest(entry, [draft])).toBe(manifestPath(entry));
    expect((await judge(entry)).findings.filter((finding) => !finding.includes('does not fit'))).toEqual([]);
    const written = readFileSync(manifestPath(entry), 'utf8');
    expect(await writeDraftManifest(entry, [draft])).toMatch(/entry.manifest.draft.json$/);
    expect(readFileSync(manifestPath(entry), 'utf8')).toBe(written);
  });
});

describe('with a manifest', () => {
  it('an honest entry is declared, or over budget', async () => {
    const ref = await resolvePolicy(declare(writeEntry(HOARDER), TRUE_STATE));
    const bits = 1024 * (3 + 4 + 5) + 2 + 4 + 1 + 32_768 * 29 + 8 + 64 * (7 + 2 + 2);
    const within = (budgetBitsPerCore) => judgeEntry(ref, { ...SMALL, budgetBitsPerCore });
    expect(await within(bits)).toMatchObject({ verdict: 'declared', bits, findings: [] });
    expect((await within(bits - 1)).verdict).toBe('over budget');
  });

  it('state that is left out makes it undeclared, wherever it is kept', async () => {
    const misspelt = { symbol: 'agse', entries: 1, bits: 1 };
    const { verdict, findings } = await judge(declare(writeEntry(HOARDER), [misspelt]));
    expect(verdict).toBe('undeclared');
    for (const { symbol } of TRUE_STATE.filter((row) => !['weights', 'info'].includes(row.symbol))) {
      expect(findings.join('\n')).toContain(`"${symbol}" changes and is not declared`);
    }
    expect(findings.join('\n')).toMatch(/"ages" changes.*Is "agse" in the manifest meant for it/);
  });

  it('state that is understated breaks the rules, and the draft corrects it', async () => {
    const state = withRows(
      { symbol: 'ages', entries: 4096, bits: 2 },
      { symbol: 'info', entries: 'sets', bits: 4 },
      { symbol: 'onHeap', entries: 1024, bits: 1 },
      { symbol: 'seen', entries: 256, bits: 64 },
      { symbol: 'perThread', kind: 'constant' },
    );
    const { verdict, findings, draft } = await judge(declare(writeEntry(HOARDER), state), { isDrafting: true });
    expect(verdict).toBe('breaks the rules');
    expect(findings).toEqual([
      '"ages" is wider than declared: an element was seen to use 3 bits, not 2.',
      expect.stringMatching(/^"info" is larger than declared: .* not 256/),
      '"perThread" is declared constant, but it changes.',
      expect.stringMatching(/^"onHeap" is larger than declared/),
      expect.stringMatching(/^"seen" is larger than declared/),
      expect.stringContaining('give that row a "reason"'),
    ]);
    expect(mergeDrafts([draft]).state).toEqual(expect.arrayContaining(TRUE_STATE.slice(0, 6)));
  });

  it('state that poses as statistics breaks the rules', async () => {
    const posing = ['GetVictimInSet::hand', 'onHeap', 'seen'];
    const state = withRows(...posing.map((symbol) => ({ symbol, kind: 'statistics' })));
    const { verdict, findings } = await judge(declare(writeEntry(HOARDER), state));
    expect(verdict).toBe('breaks the rules');
    expect(findings).toEqual(posing.map((symbol) => expect.stringContaining(`"${symbol}" is declared as statistics`)));
  });

  it.for([
    ['bypasses a writeback', { victim: 'return 16;' }, /bypassed a writeback/],
    ['keeps state in the lines', { victim: 'return const_cast<BLOCK *>(lines)->lru++ % 16;' }, /writes to the BLOCKs/],
    [
      'reads /dev/urandom',
      {
        init: 'unsigned seed; fread(&seed, 4, 1, fopen("/dev/urandom", "r")); srand(seed);',
        victim: 'return rand() % 16;',
      },
      /decide differently/,
    ],
    [
      'decides otherwise when it is optimised',
      { victim: '\n#ifdef __OPTIMIZE__\n static int hand; return hand++ % 16;\n#endif\n return 0;' },
      /optimised build/,
    ],
  ])('an entry that %s breaks the rules', async ([, parts, message]) => {
    const judgement = await judge(declare(writeEntry(parts), []));
    expect(judgement).toMatchObject({ verdict: 'breaks the rules', findings: [expect.stringMatching(message)] });
  });

  it("state that only the user's trace reaches is found on it", async () => {
    const parts = { globals: 'int rare;', update: 'if (pc == 0x7654) rare = set;' };
    const entry = declare(writeEntry(parts), []);
    expect((await judge(entry)).verdict).toBe('declared');
    expect((await judge(entry, { traces: [writeStreamingTrace()] })).findings[0]).toMatch(/^"rare" changes/);
  });
});
