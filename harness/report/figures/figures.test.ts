import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { which } from 'zx';
import { scratchFolder } from '../../testing/cli.ts';
import { requireOrSkip } from '../../testing/requirements.ts';
import { writeFigures, writeScatterFigure } from '../render.ts';
import { madeUpScores } from '../testing/scores.ts';
import { figureFiles } from './names.ts';
import { figuresOf } from './of-scores.ts';
import { LOOKS } from './palette.ts';

const numbered = (stem, count) => Array.from({ length: count }, (_, index) => `${stem}${index}`);
const field = (count) =>
  numbered('policy', count).map((policy, index) => ({
    policy,
    geomean: 1.07 - index / 100,
    bitsPerCore: 9000 * index,
  }));
const drawingOf = (scores, wanted) => figuresOf(scores).find(({ kind }) => kind === wanted).drawing;
const textsOf = ({ shapes }) => shapes.flatMap(({ text }) => text ?? []);
const tipped = ({ shapes }, pattern) => shapes.filter(({ outline, tip }) => outline && pattern.test(tip ?? ''));

function boxOf({ outline }) {
  const numbers = outline.match(/-?[\d.]+/g).map(Number);
  const [xs, ys] = [0, 1].map((axis) => numbers.filter((_, index) => index % 2 === axis));
  return { left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys), bottom: Math.max(...ys) };
}

describe('with 50 traces and 8 policies', () => {
  const scores = madeUpScores(field(8), numbered('605.mcf_s-', 50), { config1: 1 });

  it('draws every bar to scale, wide enough to see, and the means', () => {
    const drawing = drawingOf(scores, 'speedup');
    const bars = tipped(drawing, /\n/);
    expect(bars).toHaveLength(8 * 51);
    expect(textsOf(drawing)).toEqual(expect.arrayContaining(['geomean', 'policy0 (1.070)', '605.mcf_s-49']));
    const gainOf = ({ tip }) => Math.abs(Number(tip.split(': ')[1]) - 1);
    const heightOf = (bar) => boxOf(bar).bottom - boxOf(bar).top;
    const [mean] = tipped(drawing, /^policy0\ngeomean: 1.0700/);
    for (const bar of bars) {
      expect(heightOf(bar)).toBeCloseTo((heightOf(mean) * gainOf(bar)) / 0.07, 0);
      expect(boxOf(bar).right - boxOf(bar).left).toBeGreaterThan(1.5);
    }
  });

  it('fits a page, with text of 6 points or more, and hides no data under a legend', () => {
    for (const { kind, drawing } of figuresOf(scores)) {
      expect([drawing.width, drawing.height < 330]).toEqual([['speedup', 'mpki'].includes(kind) ? 504 : 240, true]);
      expect(Math.min(...drawing.shapes.flatMap(({ size }) => size ?? []))).toBeGreaterThanOrEqual(6);
      const legend = boxOf(drawing.shapes.find(({ fill, tip }) => fill === '#ffffff' && !tip));
      const isCovered = (box) => box.left < legend.right && box.top < legend.bottom;
      expect(
        tipped(drawing, /: \d/)
          .filter(({ tip }) => !tip.startsWith('budget'))
          .map(boxOf)
          .filter(isCovered),
      ).toEqual([]);
    }
  });
});

it('has looks that differ in grey', () => {
  const greyOf = ({ colour }) =>
    [0.299, 0.587, 0.114].reduce(
      (sum, share, at) => sum + share * Number.parseInt(colour.substr(1 + 2 * at, 2), 16),
      0,
    );
  const greys = LOOKS.map(greyOf).sort((a, b) => a - b);
  expect(Math.min(...greys.slice(1).map((grey, index) => grey - greys[index]))).toBeGreaterThan(20);
  expect(new Set(LOOKS.map(({ marker }) => marker)).size).toBe(8);
});

it('draws a mix’s MPKI as the mean of its cores’', () => {
  const scores = madeUpScores([], ['a+b'], { duo: 2 });
  const runs = scores.runs.map((row) => ({ ...row, demandMpki: [3, 8][row.core] }));
  expect(tipped(drawingOf({ ...scores, runs }, 'mpki'), /a\+b/).map(({ tip }) => tip)).toEqual(['lru\na+b: 5.500']);
});

it('stays small with 5,000 mixes, and keeps each curve’s ends', () => {
  const scores = madeUpScores(field(2), numbered('mix', 5000), { config3: 4 });
  for (const { drawing } of figuresOf(scores)) expect(drawing.shapes.length).toBeLessThan(1200);
  const speedups = scores.mixes
    .filter(({ policy }) => policy === 'policy0')
    .map((row) => row.normalizedWeightedSpeedup);
  const shown = tipped(drawingOf(scores, 's-curve'), /^policy0\n/).map(({ tip }) => tip.split(': ')[1]);
  expect([shown[0], shown.at(-1)]).toEqual([Math.min(...speedups), Math.max(...speedups)].map((end) => end.toFixed(4)));
});

describe('the files', () => {
  const hostile = ['</text><script>&', 'a) Tj (\\', 'é\u0000\uffff'];
  const entrants = hostile.map((policy) => ({ policy, geomean: 1.02, bitsPerCore: 800 }));
  const scores = madeUpScores(entrants, hostile, { config1: 1 });

  it('are the same for the same scores', async () => {
    const folders = [scratchFolder(), scratchFolder()];
    for (const folder of folders) await writeFigures(folder, scores);
    expect(readdirSync(folders[0]).sort()).toEqual(figureFiles(['config1']).sort());
    for (const name of readdirSync(folders[0])) {
      expect(readFileSync(join(folders[0], name)).equals(readFileSync(join(folders[1], name))), name).toBe(true);
    }
    expect(readFileSync(join(folders[0], 'config1-mpki.svg'), 'utf8')).not.toMatch(/<script|\0|\uffff/);
  });

  it('are PDFs of one page, with the font embedded and names as text', async (context) => {
    requireOrSkip(context, Boolean(which.sync('pdffonts', { nothrow: true })), 'poppler-utils');
    const folder = scratchFolder();
    await writeFigures(folder, scores);
    const read = (tool, ...words) =>
      execFileSync(tool, [join(folder, 'config1-storage.pdf'), ...words], { encoding: 'utf8' });
    expect(read('pdffonts').trim().split('\n').slice(2)).toEqual([expect.stringMatching(/Arimo.* yes yes yes/)]);
    expect(read('pdfinfo')).toMatch(/Pages: +1\n.*Page size: +240 x/s);
    for (const name of hostile.slice(0, 2)) expect(read('pdftotext', '-raw', '-')).toContain(name);
  });

  it('include a scatter of one’s own', async () => {
    const path = join(scratchFolder(), 'figures/search');
    const points = [1, 20, 30].map((x) => ({ x, y: 1 + x / 500 }));
    const series = [
      { name: 'best', points, isJoined: true },
      { name: 'tried', points: [{ x: 9, y: 0.99 }], isBackground: true },
    ];
    const scatter = { title: 'Search', xLabel: 'KiB', yLabel: 'Score', series, limit: { x: 32, label: 'budget' } };
    await writeScatterFigure(path, scatter);
    expect(readFileSync(`${path}.svg`, 'utf8')).toMatch(/>Score<.*>KiB<.*>budget<.*>best<.*>tried</s);
    expect(readFileSync(`${path}.pdf`, 'latin1')).toMatch(/^%PDF/);
    await writeScatterFigure(path, { ...scatter, series: [] });
    expect(readFileSync(`${path}.svg`, 'utf8')).not.toMatch(/NaN|Infinity|best/);
    const broken = { ...scatter, series: [{ name: 'odd', points: [{ x: 1, y: Number.NaN }] }] };
    await expect(writeScatterFigure(path, broken)).rejects.toThrow('odd has a point at (1, NaN)');
  });
});
