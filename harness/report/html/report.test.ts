import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, describe, expect, it } from 'vitest';
import { which } from 'zx';
import { scratchFolder } from '../../testing/cli.ts';
import { requireOrSkip } from '../../testing/requirements.ts';
import { renderReport } from '../render.ts';
import { madeUpScores } from '../testing/scores.ts';

const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome'];
const executablePath =
  process.env.CACHECUP_BROWSER ?? BROWSERS.map((name) => which.sync(name, { nothrow: true })).find(Boolean);
const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
let browser: Browser | undefined;

afterAll(() => browser?.close());

/** Opens the report from a file. Set CACHECUP_SCREENSHOTS to a folder to keep a picture of each. */
async function open(context, scores, width = 1280) {
  requireOrSkip(context, Boolean(executablePath), 'Chromium on PATH or in CACHECUP_BROWSER');
  browser ??= await chromium.launch({ executablePath, args });
  // The page must be safe even without its content security policy.
  const page = await browser.newPage({ viewport: { width, height: 900 }, offline: true, bypassCSP: true });
  context.onTestFinished(() => page.close());
  const events = [];
  page.on('request', (request) => events.push(request.url()));
  for (const kind of ['console', 'pageerror', 'dialog']) page.on(kind, (event) => events.push(`${kind}: ${event}`));
  const url = pathToFileURL(join(scratchFolder({ 'report.html': await renderReport(scores) }), 'report.html')).href;
  await page.goto(url);
  if (process.env.CACHECUP_SCREENSHOTS) {
    const path = join(process.env.CACHECUP_SCREENSHOTS, `${context.task.name.replace(/\W+/g, '-')}.png`);
    await page.screenshot({ path, fullPage: true });
  }
  expect(events).toEqual([url]);
  expect(await page.content()).not.toMatch(/NaN|undefined|Infinity|⚠/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  expect(await page.evaluate(clippedLabels)).toEqual([]);
  return page;
}

function clippedLabels() {
  const isClipped = (text) => {
    const [inner, outer] = [text, text.closest('svg')].map((element) => element.getBoundingClientRect());
    return inner.left < outer.left - 2 || inner.right > outer.right + 2 || inner.bottom > outer.bottom + 2;
  };
  return [...document.querySelectorAll('svg text')].filter(isClipped).map((text) => text.textContent);
}

const column = (page, section, number) => page.locator(`#${section} td:nth-child(${number})`).allInnerTexts();
const names = (page, section) => page.locator(`#${section} td bdi`).allTextContents();
const chart = (page, label) => page.locator(`svg[aria-label^="${label}"]`);
const numbered = (stem, count) => Array.from({ length: count }, (_, index) => `${stem}${index}`);
const BOTH = { config1: 1, config3: 4 };

const FIELD = [
  { policy: 'srrip', geomean: 1.01, bitsPerCore: 65_536 },
  { policy: 'crashes', geomean: undefined, bitsPerCore: 100_000 },
  { policy: 'belady', geomean: 1.09, bitsPerCore: Infinity, verdict: 'outside the rules' },
  { policy: 'large', geomean: 1.05, bitsPerCore: 400_000, verdict: 'over budget' },
  { policy: 'entry', geomean: 1.01, bitsPerCore: undefined, verdict: 'undeclared' },
  { policy: 'random', geomean: 0.98, bitsPerCore: 0 },
];

describe('the report', () => {
  it('ranks with verdicts, intervals and failures', async (context) => {
    const page = await open(context, madeUpScores(FIELD, numbered('trace', 8), BOTH));
    for (const section of ['overall', 'config-1', 'config-2']) {
      expect(await names(page, section)).toEqual(['belady', 'large', 'srrip', 'entry', 'lru', 'random', 'crashes']);
      expect(await column(page, section, 1)).toEqual(['1', '2', '3', '3', '5', '6', '']);
    }
    const cells = (row) => page.locator(`#config-1 tbody tr:nth-child(${row}) td`).allInnerTexts();
    expect((await cells(1)).slice(2, 6)).toEqual(['outside the rules', 'unbounded', '1.0900', '1.0600 – 1.1200']);
    expect((await cells(4)).slice(2, 4)).toEqual(['undeclared', 'unknown']);
    expect((await cells(7)).slice(2, 5)).toEqual(['verified 1 failed run', '12.21 KiB', 'none']);
    await page.locator('#config-1').getByRole('link', { name: '1 failed run' }).click();
    expect(await page.locator(':target td').last().innerText()).toBe('crashes crashed.\n  Its last words.');
  });

  it('puts each policy on its side of the budget line, and lists those that have no size', async (context) => {
    const page = await open(context, madeUpScores(FIELD, ['a', 'b'], { config3: 4 }));
    const storage = chart(page, 'Speedup against storage');
    const left = (locator) => locator.evaluate((element) => element.getBoundingClientRect().left);
    const mark = (policy) => left(storage.locator('path', { hasText: policy }));
    const budget = await mark('budget: 128 KiB');
    expect(await mark('lru')).toBeLessThan(budget);
    expect(await mark('large (over budget)')).toBeGreaterThan(budget);
    expect(await page.getByText('Level lines').innerText()).toContain('belady (unbounded), entry (unknown)');
  });

  it('draws rising S-curves for the policies that ran every mix', async (context) => {
    const page = await open(context, madeUpScores(FIELD, numbered('mix', 30), { config3: 4 }));
    const curves = chart(page, 'S-curve').locator('path[fill=none]:has(title)');
    expect(await curves.count()).toBe(5);
    expect(await curves.allTextContents()).not.toContain('crashes');
    const path = await curves.filter({ hasText: 'belady' }).getAttribute('d');
    const depths = path.split('L').map((point) => Number(point.split(',')[1]));
    expect(new Set(depths).size).toBeGreaterThan(25);
    expect(depths).toEqual(depths.toSorted((a, b) => b - a));
  });

  it('stays readable with 89 policies and 100 workloads', async (context) => {
    const many = numbered('policy-', 88).map((policy, index) => ({
      policy,
      geomean: 0.98 + index / 1000,
      bitsPerCore: Math.round(1000 * 1.12 ** ((index * 37) % 88)),
    }));
    const page = await open(context, madeUpScores(many, numbered('605.mcf_s-', 100), BOTH));
    expect(await names(page, 'config-2')).toHaveLength(89);
    const bars = chart(page, 'Speedup on each');
    expect(await bars.locator('path > title').count()).toBe(9 * 101);
    const legend = (await bars.locator('text > title').allTextContents()).slice(0, 9);
    expect(legend).toEqual([...[87, 86, 85, 84, 83, 82, 81, 80].map((index) => `policy-${index}`), 'range of 80 more']);
  });

  it('shows LRU alone on one trace', async (context) => {
    const page = await open(context, madeUpScores([], ['only'], { config1: 1 }));
    expect(await page.locator('h2').allInnerTexts()).toEqual(['config1']);
    expect(await page.locator('figcaption').allInnerTexts()).toEqual([
      'Speedup on each trace',
      'MPKI on each trace',
      'S-curve of speedup',
      'Speedup against storage',
    ]);
  });

  it('marks a single mix, on a narrow screen', async (context) => {
    const page = await open(context, madeUpScores(FIELD, ['a+b+c+d'], { config3: 4 }), 420);
    expect(await chart(page, 'S-curve').locator('path', { hasText: 'a+b+c+d' }).count()).toBe(5);
  });

  it('lists the failures when nothing has a mean', async (context) => {
    const scores = madeUpScores([FIELD[1]], ['a'], BOTH);
    const summary = scores.summary.map((row) => ({ ...row, geomean: undefined, workloads: 0 }));
    const page = await open(context, { ...scores, summary, speedups: [], mixes: [] });
    expect(await page.locator('figure').count()).toBe(0);
    expect(await column(page, 'failures', 1)).toEqual(['config1', 'config3']);
  });

  it('names the workloads that never filled the LLC, and the traces that wrapped', async (context) => {
    const scores = madeUpScores(FIELD, ['<i>small', 'short', 'sound'], { config1: 1 });
    const runs = scores.runs.map((row) => ({
      ...row,
      wraps: row.trace === 'short' ? row.policy.length : 0,
      occupancy: { atStart: 0, atEnd: row.trace === '<i>small' || row.policy === 'random' ? 0.125 : 1 },
    }));
    const page = await open(context, { ...scores, runs });
    expect(await page.locator('.notice').allInnerTexts()).toEqual([
      expect.stringMatching(/^The LLC never filled with 1 workload.*\n<i>small \(12% full\)$/),
      expect.stringMatching(/^1 trace wrapped.*\nshort \(up to 7 wraps\)$/),
    ]);
  });

  it('keeps hostile names as text', async (context) => {
    const hostile = [
      '</title></svg><script>alert(1)</script>',
      '"><img src=x onerror=alert(2)>',
      "&lt;b&gt; ' $& <!--",
      '__proto__',
      '2024',
      'red',
      `${'W'.repeat(200)}é漢`,
    ];
    const entrants = hostile.map((policy, index) => ({ policy, geomean: 1.1 - index / 100, bitsPerCore: 9000 }));
    entrants.push({ policy: '<b>two\nlines\u202e', geomean: undefined, bitsPerCore: 0 });
    const page = await open(context, madeUpScores(entrants, hostile, { [hostile[0]]: 1, [hostile[1]]: 4 }));
    expect(await page.locator('script, img, #failures b').count()).toBe(0);
    expect(await names(page, 'overall')).toEqual([...hostile, 'lru', '<b>two\uFFFDlines\uFFFD']);
    expect((await page.locator('h2').allInnerTexts()).slice(1, 3)).toEqual(hostile.slice(0, 2));
    const tips = (await chart(page, 'Speedup on each').locator('title').allTextContents()).join('\n');
    for (const name of hostile) expect(tips).toContain(`${name}\n${name}: `);
  });

  it('is the same for the same scores', async () => {
    const scores = madeUpScores(FIELD, ['a', 'b'], BOTH);
    expect(await renderReport(scores)).toBe(await renderReport(scores));
  });
});
