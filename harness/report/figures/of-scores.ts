import { groupBy } from '../../base/group-by.ts';
import type { Scores, SummaryRow } from '../../study/score/scores.ts';
import { kibOf, ratio, storage } from '../format.ts';
import { drawBars } from './bars.ts';
import { type Comparison, compare, type Series } from './comparison.ts';
import type { Drawing } from './drawing/shapes.ts';
import { type FigureKind, figureStems } from './names.ts';
import { Palette, verdictMark } from './palette.ts';
import { drawSCurve } from './s-curve.ts';
import { drawScatter, type ScatterPoint, type StyledSeries } from './scatter.ts';

export interface Figure {
  readonly config: string;
  readonly kind: FigureKind;
  /** Of its files, without the extension. */
  readonly name: string;
  readonly drawing: Drawing;
}

/** LRU is the line at 1, unless there is nothing else to draw. */
function withoutBaseline(series: readonly Series[]): readonly Series[] {
  return series.length > 1 ? series.slice(1) : series;
}

function drawSpeedups(comparison: Comparison, palette: Palette): Drawing {
  const chart = {
    title: comparison.isMixes ? 'Weighted speedup on each mix' : 'Speedup on each trace',
    axis: comparison.isMixes ? 'Weighted speedup / LRU’s' : 'Speedup over LRU',
    base: 1,
    meanLabel: 'geomean',
    series: withoutBaseline(comparison.speedups),
    format: ratio,
    formatMean: (mean: number) => mean.toFixed(3),
  };
  return drawBars(chart, comparison, palette);
}

function drawMpkis(comparison: Comparison, palette: Palette): Drawing {
  const chart = {
    title: `MPKI on each ${comparison.isMixes ? 'mix' : 'trace'}`,
    axis: 'LLC demand MPKI',
    base: 0,
    meanLabel: 'mean',
    series: comparison.mpkis,
    format: (mpki: number) => mpki.toFixed(3),
    formatMean: (mean: number) => mean.toFixed(2),
  };
  return drawBars(chart, comparison, palette);
}

function storagePoint(row: SummaryRow): ScatterPoint {
  const { policy, storageBits, geomean: y = 1 } = row;
  return {
    x: kibOf(storageBits ?? Infinity),
    y,
    tip: `${policy}${verdictMark(row)}: ${ratio(y)}, ${storage(storageBits)}`,
  };
}

/** `rows` are one config's, and each has a mean. */
function drawStorage(rows: readonly SummaryRow[], palette: Palette): Drawing {
  const { leaders, others } = palette.divide(rows);
  const series = leaders.map((row): StyledSeries => {
    return {
      name: row.policy,
      suffix: verdictMark(row),
      look: palette.lookOf(row.policy),
      points: [storagePoint(row)],
    };
  });
  const budget = kibOf(rows[0].budgetBits);
  return drawScatter({
    title: 'Speedup against storage',
    xLabel: 'Storage (KiB)',
    yLabel: 'Geometric mean over LRU',
    series: [...series, { name: `${others.length} more`, points: others.map(storagePoint), isBackground: true }],
    base: 1,
    limit: { x: budget, label: `budget: ${budget.toLocaleString('en-US')} KiB` },
  });
}

/** Each config's figures, but for those that would be empty. */
export function figuresOf(scores: Scores): Figure[] {
  const palette = new Palette(scores);
  const configs = groupBy(scores.summary, ({ config }) => config);
  const stems = figureStems([...configs.keys()]);
  return [...configs].flatMap(([config, rows], index) => {
    const comparison = compare(scores, rows);
    const scored = rows.filter(({ geomean }) => geomean !== undefined);
    // A curve over fewer workloads than its neighbours would mislead.
    const whole = withoutBaseline(comparison.speedups.filter(({ mean }) => mean !== undefined));
    const drawings: [FigureKind, Drawing | false][] = [
      ['speedup', comparison.speedups.length > 0 && drawSpeedups(comparison, palette)],
      ['mpki', comparison.mpkis.length > 0 && drawMpkis(comparison, palette)],
      ['s-curve', whole.length > 0 && drawSCurve(whole, comparison, palette)],
      ['storage', scored.length > 0 && drawStorage(scored, palette)],
    ];
    return drawings.flatMap(([kind, drawing]) =>
      drawing ? { config, kind, name: `${stems[index]}-${kind}`, drawing } : [],
    );
  });
}
