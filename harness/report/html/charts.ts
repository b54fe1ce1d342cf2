import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import type { Contender, MixRow, SpeedupRow, SummaryRow } from '../../study/score/scores.ts';
import { kibOf, ratio, readable, storage } from './format.ts';
import { html, Markup } from './markup.ts';
import { markedName, type Palette } from './palette.ts';

const WIDTH = 560;
const HEIGHT = 340;
const TRACE_HEIGHT = 22;
const LONGEST_TICK = 26;
const PIXELS_PER_LETTER = 7.5;
/** With more mixes than this, a point for each would hide the curve. */
const MOST_MARKED_MIXES = 25;
const POINTER_HINT = 'Point at a mark for its policy and value.';
const BUDGET_COLOUR = '#b42318';

function draw(description: string, options: Plot.PlotOptions): Markup {
  const svg = Plot.plot({
    document: parseHTML('<!doctype html><html><body></body></html>').document,
    ariaLabel: description,
    width: WIDTH,
    height: HEIGHT,
    marginTop: 30,
    marginBottom: 42,
    marginLeft: 54,
    style: { fontSize: '12px' },
    color: { type: 'identity' },
    symbol: { type: 'identity' },
    ...options,
  });
  return new Markup(svg.outerHTML);
}

function figure(title: string, legend: Markup, chart: Markup, note: string): Markup {
  return html`<figure><figcaption>${title}</figcaption>${legend}${chart}<p class="note">${note}</p></figure>`;
}

/** Always takes in LRU's 1, and does not blow up differences too small to matter. */
function speedupScale(label: string, values: readonly number[]): Plot.ScaleOptions {
  const low = values.reduce((least, value) => Math.min(least, value), 0.998);
  const high = values.reduce((most, value) => Math.max(most, value), 1.002);
  return { label, domain: [low, high], inset: 10, grid: true, ticks: 6 };
}

function dots<Row extends Contender>(rows: readonly Row[], palette: Palette, options: Plot.DotOptions): Plot.Dot {
  return Plot.dot(palette.inDrawingOrder(rows), {
    r: 3.5,
    stroke: (row: Row) => palette.lookOf(row.policy).colour,
    fill: (row: Row) => palette.lookOf(row.policy).colour,
    fillOpacity: 0.45,
    strokeWidth: 1.2,
    symbol: (row: Row) => palette.lookOf(row.policy).symbol,
    ...options,
  });
}

function shortened(name: string): string {
  const letters = [...readable(name)];
  if (letters.length <= LONGEST_TICK) return letters.join('');
  return [...letters.slice(0, LONGEST_TICK / 2), '…', ...letters.slice(1 - LONGEST_TICK / 2)].join('');
}

export function traceChart(rows: readonly SpeedupRow[], palette: Palette): Markup {
  const traces = [...new Set(rows.map((row) => row.trace))];
  const longestTick = Math.max(...traces.map((trace) => shortened(trace).length));
  const speedups = rows.map((row) => row.speedup);
  const chart = draw('Speedup on each trace', {
    height: 80 + TRACE_HEIGHT * traces.length,
    marginLeft: 20 + PIXELS_PER_LETTER * longestTick,
    x: { ...speedupScale('IPC over LRU’s', speedups), axis: traces.length > 20 ? 'both' : 'bottom' },
    y: { type: 'point', domain: traces, label: null, grid: true },
    marks: [
      // With no browser to measure the labels, a fixed pitch makes their width known.
      Plot.axisY({ tickFormat: shortened, tickSize: 0, fontFamily: 'monospace' }),
      Plot.ruleX([1]),
      dots(rows, palette, {
        x: 'speedup',
        y: 'trace',
        title: (row: SpeedupRow) => `${markedName(row)}\n${readable(row.trace)}: ${ratio(row.speedup)}`,
      }),
    ],
  });
  return figure('Speedup on each trace', palette.legend(rows), chart, POINTER_HINT);
}

interface CurvePoint extends MixRow {
  readonly place: number;
}

export function sCurveChart(rows: readonly MixRow[], palette: Palette): Markup {
  const placed = new Map<string, number>();
  const points = rows
    .toSorted((a, b) => a.normalizedWeightedSpeedup - b.normalizedWeightedSpeedup)
    .map((row): CurvePoint => {
      const place = (placed.get(row.policy) ?? 0) + 1;
      placed.set(row.policy, place);
      return { ...row, place };
    });
  const mixes = Math.max(...placed.values());
  const speedups = rows.map((row) => row.normalizedWeightedSpeedup);
  const position = { x: 'place', y: 'normalizedWeightedSpeedup' };
  const marked = points.filter((point) => mixes === 1 || palette.standsOut(point.policy));
  const chart = draw('S-curve of normalized weighted speedup', {
    x: { label: 'Mixes, from worst to best', domain: [1, mixes], inset: 10, ticks: mixTicks(mixes), tickFormat: 'd' },
    y: speedupScale('Weighted speedup over LRU’s', speedups),
    marks: [
      Plot.ruleY([1]),
      Plot.line(palette.inDrawingOrder(points), {
        ...position,
        z: 'policy',
        stroke: (point: CurvePoint) => palette.lookOf(point.policy).colour,
        strokeWidth: (point: CurvePoint) => (palette.standsOut(point.policy) ? 1.8 : 0.7),
        title: markedName,
      }),
      dots(marked, palette, {
        ...position,
        // Unseen points still answer the pointer.
        opacity: mixes > MOST_MARKED_MIXES ? 0 : 1,
        title: (point: CurvePoint) =>
          `${markedName(point)}\n${readable(point.mix)}: ${ratio(point.normalizedWeightedSpeedup)}`,
      }),
    ],
  });
  const note = 'Each policy’s mixes are sorted on their own. Point at a curve for the mix and its value.';
  return figure('S-curve of normalized weighted speedup', palette.legend(rows), chart, note);
}

/** Plot's own ticks would fall between the mixes when there are few. */
function mixTicks(mixes: number): number[] | undefined {
  return mixes <= 10 ? Array.from({ length: mixes }, (_, index) => index + 1) : undefined;
}

/** Linear near the budget; logarithmic when a far larger policy would crowd the rest against the axis. */
function storageScale(budget: number, largest: number): Plot.ScaleOptions {
  const scale = { label: 'Storage (KiB)', domain: [0, Math.max(budget * 1.15, largest, 1)], inset: 10 };
  if (largest <= 4 * budget) return scale;
  const ticks = [0];
  for (let tick = 1; tick <= largest; tick *= largest > 4096 ? 16 : 4) ticks.push(tick);
  return { ...scale, label: 'Storage (KiB, logarithmic)', type: 'symlog', ticks, tickFormat: ',d' };
}

/** `rows` are one config's, and each has a mean. */
export function storageChart(rows: readonly SummaryRow[], palette: Palette): Markup {
  const sized = rows.filter((row) => Number.isFinite(row.storageBits));
  const sizeOf = (row: SummaryRow): number => kibOf(row.storageBits ?? 0);
  const speedups = sized.flatMap((row) => row.geomean ?? []);
  const describe = (row: SummaryRow): string =>
    `${markedName(row)}: ${ratio(row.geomean ?? 1)}, ${storage(row.storageBits)}`;
  const { budgetBits } = rows[0];
  const budget = kibOf(budgetBits);
  const chart = draw('Speedup against storage', {
    x: storageScale(budget, Math.max(...sized.map(sizeOf))),
    y: speedupScale('Geometric mean over LRU', speedups),
    marks: [
      Plot.ruleY([1]),
      Plot.ruleX([budget], { stroke: BUDGET_COLOUR, strokeDasharray: '5 3', className: 'budget' }),
      Plot.text([`budget ${storage(budgetBits)}`], { x: budget, frameAnchor: 'top', dy: -14, fill: BUDGET_COLOUR }),
      dots(sized, palette, { x: sizeOf, y: 'geomean', r: 4.5, title: describe }),
    ],
  });
  const unsized = rows.filter((row) => !sized.includes(row));
  const note = unsized.length > 0 ? `Not drawn: ${unsized.map(describe).join('; ')}.` : POINTER_HINT;
  return figure('Speedup against storage', palette.legend(sized), chart, note);
}
