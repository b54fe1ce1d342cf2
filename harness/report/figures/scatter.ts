import { scaleLinear, scaleSymlog } from 'd3-scale';
import { TICK_SIZE, type Tick } from './axes.ts';
import { textWidth } from './drawing/font.ts';
import { type Look, line, marker } from './drawing/marks.ts';
import { type Box, type Drawing, INK, type Point, type Shape, segment } from './drawing/shapes.ts';
import { centreOf, type Key } from './legend.ts';
import { LOOKS, OTHER } from './palette.ts';
import { Plane } from './plane.ts';

export interface ScatterPoint {
  /** Zero or more. A point whose x is not finite is drawn as a level line. */
  readonly x: number;
  readonly y: number;
  /** What the report shows when the pointer is on it. */
  readonly tip?: string;
}

export interface ScatterSeries {
  readonly name: string;
  readonly points: readonly ScatterPoint[];
  /** Draws a line through the points, from left to right. */
  readonly isJoined?: boolean;
  /** Small and grey, behind the rest. */
  readonly isBackground?: boolean;
}

export interface Scatter<Series = ScatterSeries> {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  /** The first is drawn on top. Eight have a look of their own, and any more are grey. */
  readonly series: readonly Series[];
  /** A level line, such as 1 for LRU. */
  readonly base?: number;
  /** An upright line, such as the budget. */
  readonly limit?: { readonly x: number; readonly label: string };
}

export type StyledSeries = ScatterSeries & { readonly look?: Look; readonly suffix?: string };

const RADIUS = 2.4;
const LINE_WIDTH = 0.8;

function isPlaced({ x }: ScatterPoint): boolean {
  return Number.isFinite(x);
}

/** Linear near the limit; logarithmic when a far larger x would crowd the rest against the axis. */
function xAxisOf(
  { series, limit, xLabel }: Scatter,
  range: [number, number],
): { xOf(x: number): number; ticks: Tick[]; label: string } {
  const xs = series.flatMap(({ points }) => points.filter(isPlaced).map(({ x }) => x));
  const largest = xs.reduce((most, x) => Math.max(most, x), 1.1 * (limit?.x ?? 0)) || 1;
  if (!limit || largest <= 4 * limit.x || largest < 4) {
    const xOf = scaleLinear([0, largest], range);
    return { xOf, ticks: xOf.ticks(6).map((x) => ({ at: xOf(x), text: xOf.tickFormat(6)(x) })), label: xLabel };
  }
  const xOf = scaleSymlog([0, largest], range);
  const ticks = [0];
  for (let tick = 1; tick <= largest; tick *= largest > 4096 ? 16 : 4) ticks.push(tick);
  const label = `${xLabel}, logarithmic`;
  return { xOf, ticks: ticks.map((x) => ({ at: xOf(x), text: x.toLocaleString('en-US') })), label };
}

function radiusOf(look: Look): number {
  return look === OTHER ? RADIUS * 0.6 : RADIUS;
}

function level(look: Look, { left, right }: Box, y: number, tip?: string): Shape {
  return line(
    look,
    [left, right].map((x): Point => [x, y]),
    look === OTHER ? LINE_WIDTH / 2 : LINE_WIDTH,
    tip,
  );
}

function keyOf({ name, suffix, points, isJoined }: StyledSeries, look: Look): Key {
  const swatch = (box: Box): Shape[] => [
    ...(isJoined || !points.every(isPlaced) ? [level(look, box, centreOf(box)[1])] : []),
    ...(points.some(isPlaced) ? [marker(look, centreOf(box), radiusOf(look))] : []),
  ];
  return { name, suffix, swatch };
}

function drawLimit(plane: Plane, x: number, text: string): Shape[] {
  const { left, top, bottom } = plane.frame;
  const [legendRight, legendBottom] = plane.legendCorner;
  const outline = segment(x, x > legendRight ? top : legendBottom, x, bottom);
  const side = x - left > textWidth(text, TICK_SIZE) + 4 ? ({ x: x - 2, anchor: 'end' } as const) : { x: x + 2 };
  return [
    { outline, stroke: INK, strokeWidth: 0.5, dash: [3, 2], tip: text },
    { text, ...side, y: bottom - 2.5, size: TICK_SIZE },
  ];
}

export function drawScatter(scatter: Scatter<StyledSeries>): Drawing {
  const { title, yLabel, base, limit } = scatter;
  const unused = [...LOOKS];
  const series = scatter.series
    .filter(({ points }) => points.length > 0)
    .map((one) => ({ ...one, look: one.look ?? (one.isBackground ? OTHER : (unused.shift() ?? OTHER)) }));
  const points = series.flatMap((one) => one.points);
  const keys = series.map((one) => keyOf(one, one.look));
  const floor = limit ? TICK_SIZE + 1 : 0;
  const plane = new Plane({ yLabel, values: points.map(({ y }) => y), base, keys, swatchWidth: 10, floor });
  const { xOf, ticks, label } = xAxisOf(scatter, plane.xRange);
  for (const one of series) {
    for (const point of one.points) plane.makeRoomFor(isPlaced(point) && !one.isJoined ? xOf(point.x) : 0, point.y);
  }

  const backFirst = series.toReversed().sort((a, b) => Number(b.look === OTHER) - Number(a.look === OTHER));
  const shapes = backFirst.flatMap(({ points: own, look, isJoined }): Shape[] => {
    const placed = own.filter(isPlaced).sort((a, b) => a.x - b.x);
    const at = placed.map(({ x, y }): Point => [xOf(x), plane.yOf(y)]);
    return [
      ...own.filter((point) => !isPlaced(point)).map(({ y, tip }) => level(look, plane.frame, plane.yOf(y), tip)),
      ...(isJoined && at.length > 1 ? [line(look, at, LINE_WIDTH)] : []),
      ...placed.map(({ tip }, index) => marker(look, at[index], radiusOf(look), tip)),
    ];
  });
  return plane.draw(title, label, ticks, [...(limit ? drawLimit(plane, xOf(limit.x), limit.label) : []), ...shapes]);
}
