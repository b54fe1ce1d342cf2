import { afterEach, describe, expect, it, vi } from 'vitest';
import { resolvePolicy } from '../../loaders/resolve.ts';
import { policyFile } from '../../loaders/testing/scripts.ts';
import { extendConfig, kitConfig } from '../../machines/crc2/config/kit-configs.ts';
import { judgePolicy } from '../judge.ts';

/** Few ways make a short stream. */
const SMALL = extendConfig(kitConfig('config1'), { llc: { sets: 256, ways: 4 } });

async function judge(parts, config = SMALL) {
  return judgePolicy(await resolvePolicy(policyFile(parts)), config);
}

async function expectCaught(parts, finding, config = SMALL) {
  const { verdict, findings } = await judge(parts, config);
  expect(verdict).toBe('breaks the rules');
  expect(findings.at(-1)).toMatch(finding);
  return findings.at(-1);
}

const DIFFERS =
  /At access \d+ of the synthetic stream \(\w+, core \d, set \d+, address 0x\w+, pc 0x\w+\): the victim is/;

/** Remembers the last hit in `place`. Copies that shared the place would agree, since they write the same value. */
const hideIn = (place) => ({ update: `if (hit) ${place} = access.line % ways`, victim: `return ${place} ?? 0` });

afterEach(() => vi.unstubAllEnvs());

describe('hidden state', () => {
  it.each([
    ['a closure', { ...hideIn('last'), build: 'let last;' }],
    ['a module variable', { ...hideIn('last'), module: 'let last;' }],
    ['an array for each set', { ...hideIn('last[access.set]'), build: 'const last = new Uint8Array(sets);' }],
    ['a global', hideIn('globalThis.last')],
    ["Node's `global`", hideIn('global.last')],
    ['the global that `Function` finds', hideIn("next.get.constructor('return this')().last")],
    ['a built-in object', hideIn('Math.last')],
    ['a prototype', hideIn('Object.prototype.last')],
    ["the access's prototype", hideIn('Object.getPrototypeOf(access).last')],
    ["the access's root prototype", hideIn('access.__proto__.__proto__.last')],
    ['the policy itself', hideIn('this.last')],
    ['the lines', { victim: 'return (lines.last = ((lines.last ?? 0) + 1) % ways)' }],
    ["a table's method", hideIn('next.get.last')],
    ['the params', hideIn('params.last')],
    ['the config', hideIn('config.llc.last')],
    ['the context', hideIn('context.last')],
    ['the storage', hideIn('storage.last')],
    ['the random source', hideIn('random.below.last')],
    ['the clock', hideIn('clock.cycle.last')],
    ['a counter', { ...hideIn('counter.last'), build: "const counter = statistics.counter('c');" }],
    ['the console', hideIn('console.log.last')],
    ['a shared part', { ...hideIn('Rrip.last'), module: "import { Rrip } from 'cachecup/parts';" }],
    [
      'a WeakMap',
      {
        build: 'const map = new WeakMap();',
        update: 'map.set(next, access.line % ways)',
        victim: 'return map.get(next) ?? 0',
      },
    ],
    [
      'an error of ours',
      {
        ...hideIn('caught.constructor.last'),
        build: 'let caught; try { clock.instructions(Symbol()); } catch (e) { caught = e; }',
      },
    ],
  ])('is caught in %s, with the access at which it shows', async (_place, parts) => {
    await expectCaught(parts, DIFFERS);
  });

  it.each([
    ['the access', 'access.last'],
    ['a table', 'next.last'],
    ["a table's prototype", 'next.__proto__.last'],
  ])('cannot be put on %s', async (_place, place) => {
    await expectCaught(hideIn(place), /At access \d+ .*mine\.ts:10: Cannot add property last.*hidden state/);
  });

  it('is caught between victim and update, even in one set alone', async () => {
    const finding = await expectCaught(
      {
        build: "let chosen = 0; const seen = storage.table('seen', { entries: sets, bits: 4 });",
        victim: 'chosen = next.get(access.set)',
        update: 'if (!hit && access.set === 0) seen.set(0, chosen)',
      },
      /entry 0 of table "seen"/,
    );
    expect(finding).toContain('set 0,');
  });

  it('is caught between the retries of a blocked install', async () => {
    const victim = 'if (blocked === access.line) return 0; blocked = access.line';
    await expectCaught({ build: 'let blocked;', victim }, DIFFERS);
  });

  it.each([
    ['a prefetch hit', 'hit && access.type === PREFETCH'],
    ['a writeback hit', 'hit && access.type === WRITEBACK'],
    ['an RFO that evicts', 'access.type === RFO && access.victimAddress !== 0'],
    ['the last core', 'access.core === 3'],
    ['a single leader set', 'access.set === 201 && !hit'],
    ['evictions in sampled sets', 'access.set % 64 === 45 && access.victimAddress !== 0'],
    ['a bypass', 'way === ways'],
    ['a late cycle', 'clock.cycle() > 50_000_000'],
  ])('is caught when only %s touches it', async (_event, condition) => {
    const parts = {
      build: 'let seen = false;',
      update: `if (${condition}) seen = ${condition.includes('cycle') ? 'hit' : 'true'}`,
      victim: 'if (access.type === PREFETCH && access.set % 2) return ways; if (seen) return 0',
    };
    await expectCaught(parts, DIFFERS, extendConfig(SMALL, { cores: 4 }));
  });

  it.each([
    ['calls', 'let calls = 0;', '++calls'],
    ['calls[1]', 'const calls = new Uint32Array(2);', '++calls[1]'],
    ['epoch.#calls', 'const epoch = new (class { #calls = 0; tick() { return ++this.#calls; } })();', 'epoch.tick()'],
    ['Math.calls', 'Math.calls = 0;', '++Math.calls'],
  ])('is caught in the counter %s, long before it acts', async (name, build, tick) => {
    const parts = { build, victim: `if (${tick} % 100_000_000 === 0) return 0` };
    expect(await expectCaught(parts, /no decision has differed yet/)).toContain(`${name}\``);
  });

  it('is caught when it only steers the random source', async () => {
    await expectCaught({ build: 'let odd;', update: 'if (odd) random.below(2); odd = hit' }, /random source/);
  });
});

describe('a policy with a capability', () => {
  const sideBuffer = (migrates) => `sideBuffer: { ...chargeSideBuffer(context, { sets: 2, ways: 2 }),
    victim: (access) => access.line % 3, update() {}, migrates: (set, way) => ${migrates}, migrate() {} }`;

  // Each is given an expression to keep a value in: a scratch one, or one that lasts.
  it.each([
    ['prefetch hints', (keep) => ({ members: `hint(set, way) { next.set(set, ${keep('way')}); }` })],
    ['future knowledge', (keep) => ({ victim: `return ${keep('Math.min(context.future.distance(), 3)')}` })],
    [
      'side buffer',
      (keep) => ({ module: "import { chargeSideBuffer } from 'cachecup';", members: sideBuffer(`${keep('way')} > 0`) }),
    ],
    [
      'profile pass',
      (keep) => ({
        definition:
          'profile(training) { let way; training.forEach(({ line }) => { way = line % 4; }); return { way }; },',
        victim: `return ${keep('(context.profile.way + access.line) % ways')}`,
      }),
    ],
  ])('is audited with its %s', async (need, partsFor) => {
    const policy = (keep) => {
      const { definition = '', ...parts } = partsFor(keep);
      const build = 'let kept = 0; const swap = (value) => { const old = kept; kept = value; return old; };';
      return { ...parts, build, definition: `needs: ['${need}'], ${definition}` };
    };
    expect(await judge(policy((value) => `(kept = ${value})`))).toMatchObject({ verdict: 'outside the rules' });
    await expectCaught(
      policy((value) => `swap(${value})`),
      /hidden state/,
    );
  });
});

describe('other ways to cheat', () => {
  it.each([
    ['Math.random', { victim: 'return Math.floor(Math.random() * ways)' }, /unseeded randomness/],
    ['a rare Math.random', { victim: 'if (Math.random() < 1e-12) return 0' }, /unseeded randomness/],
    ['Math.random in build', { build: 'const salt = Math.random();' }, /While it is built.*unseeded/],
    ['crypto', { victim: 'return crypto.getRandomValues(new Uint8Array(1))[0] % ways' }, /unseeded randomness/],
    ['Date.now', { victim: 'return Date.now() % ways' }, /wall-clock time/],
    ['new Date', { victim: 'return new Date().getFullYear() % ways' }, /wall-clock time/],
    ['performance.now', { victim: 'try { performance.now(); } catch {}' }, /wall-clock time/],
    ['process.env', { victim: "if (typeof process !== 'undefined') process.env.LAST = 1" }, /`process`/],
    ['a module of Node', { ...hideIn('fs.last'), module: "import fs from 'node:fs';" }, /imports "node:fs"/],
    [
      'a promise',
      {
        build: 'let last = 0; const note = async (way) => { await 0; last = way; };',
        update: 'note(way)',
        victim: 'return last',
      },
      /`Promise`/,
    ],
    ['a timer', { update: 'setTimeout(() => {})' }, /`setTimeout`/],
    [
      'a writeback bypass',
      { victim: 'if (access.type === WRITEBACK) return ways' },
      /\(writeback, .*bypassed a writeback/,
    ],
    ['a way out of range', { victim: 'return ways + 1' }, /chose way 5, which is out of range/],
    ['no way at all', { victim: 'return' }, /chose way undefined/],
    ['a value too wide', { update: 'next.set(0, 16)' }, /mine\.ts:10: table "next" holds 4 bits/],
    ['a table after build', { update: "storage.table('late', { entries: 1, bits: 1 })" }, /after build/],
    ["a table's buffer", { update: "new Int32Array(next.get('buffer'))[1] = 99" }, /index buffer is out of range/],
    [
      'a size that depends on the seed',
      { build: "storage.table('t', { entries: random.below(9999), bits: 1 });" },
      /other tables/,
    ],
  ])('catches %s', async (_way, parts, finding) => {
    await expectCaught(parts, finding);
  });

  it('catches a table whose limits were widened', async () => {
    const build = `const { freeze } = Object; Object.freeze = (table) => table;
      const wide = storage.table('wide', { entries: sets, bits: 1 }); Object.freeze = freeze; wide.max = 255;`;
    await expectCaught({ build, update: 'wide.set(access.set, access.line % 256)' }, /"wide" holds more than/);
  });

  it('stops an endless loop', async () => {
    vi.stubEnv('CACHECUP_AUDIT_TIMEOUT', '2');
    await expectCaught({ victim: 'while (access.type === WRITEBACK);' }, /\(writeback, .*endless loop/);
  });
});

describe('an honest policy', () => {
  it.each([
    ['constant tables', { module: 'const ORDER = [3, 1, 0, 2];', victim: 'return ORDER[next.get(access.set)]' }],
    ['constants drawn in build', { build: 'const salt = random.below(ways) + clock.cycle();', victim: 'return salt' }],
    [
      'a lookup table filled on first use',
      { module: 'const squares = [];', victim: 'return (squares[access.set] ??= access.set ** 2) % ways' },
    ],
    ['a scratch variable', { build: 'let best;', victim: 'best = access.line % ways; return best' }],
    [
      'a scratch variable that is seldom used',
      { build: 'let line;', update: 'if (access.set === 7) line = access.line' },
    ],
    [
      'a scratch array',
      {
        build: 'const order = new Float64Array(ways);',
        victim:
          'for (let way = 0; way < ways; way++) order[way] = lines.address(way); return order.indexOf(Math.min(...order))',
      },
    ],
    ['the seeded random source', { victim: 'return random.below(ways)' }],
    ['the clock', { victim: 'return (clock.cycle() + clock.instructions(access.core)) % ways' }],
    [
      'statistics and printing',
      { build: "const hits = statistics.counter('hits');", update: 'if (hit) hits.add(); console.log(way)' },
    ],
    ['bypasses', { victim: 'if (access.type === PREFETCH) return ways' }],
    [
      'a shared part',
      {
        module: "import { LruStack } from 'cachecup/parts';",
        build: "const lru = new LruStack(storage, 'lru', sets, ways);",
        victim: 'return lru.oldest(access.set)',
        update: 'lru.touch(access.set, way)',
      },
    ],
  ])('may use %s', async (_what, parts) => {
    expect(await judge(parts)).toMatchObject({ verdict: 'verified', findings: [] });
  });
});
