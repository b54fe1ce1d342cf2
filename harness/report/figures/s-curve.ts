import { scaleLinear } from 'd3-scale';
import { ratio } from '../format.ts';
import type { Comparison, Series } from './comparison.ts';
import { type Look, line, marker } from './drawing/marks.ts';
import { type Box, type Drawing, type Point, rectangle, type Shape } from './drawing/shapes.ts';
import { centreOf, type Key } from './legend.ts';
import { OTHER, type Palette, verdictMark } from './palette.ts';
import { Plane } from './plane.ts';

const LINE_WIDTH = 0.9;
const MARKER_RADIUS = 1.8;
const MARKERS_PER_CURVE = 6;
/** A curve's points are thinned to about this many, spread along its length. */
const MOST_POINTS = 250;

interface Curve {
  readonly series: Series;
  /** From worst to best. */
  readonly steps: readonly { readonly place: number; readonly workload: string; readonly value: number }[];
}

function curveOf(series: Series): Curve {
  const sorted = [...series.values].sort((a, b) => a[1] - b[1]);
  const last = sorted.length - 1;
  const rise = sorted[last][1] - sorted[0][1] || 1;
  const steps: Curve['steps'][number][] = [];
  let reached = -1;
  for (const [index, [workload, value]] of sorted.entries()) {
    const progress = Math.floor((index / (last || 1) + (value - sorted[0][1]) / rise) * (MOST_POINTS / 2));
    const precedesLeap = index === last || sorted[index + 1][1] - value > rise / MOST_POINTS;
    if (progress > reached || precedesLeap) steps.push({ place: index + 1, workload, value });
    reached = progress;
  }
  return { series, steps };
}

function swatch(look: Look, isMarked: boolean): Key['swatch'] {
  return (box: Box) => {
    const centre = centreOf(box);
    const ends = [box.left, box.right].map((x): Point => [x, centre[1]]);
    return [line(look, ends, LINE_WIDTH), ...(isMarked ? [marker(look, centre, MARKER_RADIUS)] : [])];
  };
}

/** Markers are staggered from curve to curve, so that they do not cover one another. */
function markedSteps({ steps }: Curve, workloads: number, stagger: number): Set<Curve['steps'][number] | undefined> {
  if (workloads <= 2 * MARKERS_PER_CURVE) return new Set(steps);
  const places = Array.from(
    { length: MARKERS_PER_CURVE },
    (_, mark) => ((mark + stagger) * workloads) / MARKERS_PER_CURVE,
  );
  return new Set(places.map((wanted) => steps.find(({ place }) => place >= wanted)));
}

/** Each policy's speedups, sorted on their own. All of `series` have every workload. */
export function drawSCurve(series: readonly Series[], { isMixes, workloads }: Comparison, palette: Palette): Drawing {
  const divided = palette.divide(series);
  const [leaders, others] = [divided.leaders.map(curveOf), divided.others.map(curveOf)];
  const keys = divided.leaders.map((one): Key => {
    return { name: one.policy, suffix: verdictMark(one), swatch: swatch(palette.lookOf(one.policy), true) };
  });
  if (others.length > 0) keys.push({ name: `${others.length} more`, swatch: swatch(OTHER, false) });
  const steps = [...leaders, ...others].flatMap((curve) => curve.steps);
  const yLabel = isMixes ? 'Weighted speedup over LRU' : 'Speedup over LRU';
  const plane = new Plane({ yLabel, values: steps.map(({ value }) => value), base: 1, keys, swatchWidth: 16 });
  const xOf = scaleLinear([1, workloads.length], plane.xRange);
  for (const curve of [...leaders, ...others]) {
    // A segment that starts under the legend may rise to its end there.
    for (const [index, { value }] of curve.steps.entries())
      plane.makeRoomFor(xOf(curve.steps[index - 1]?.place ?? 1), value);
  }

  const pointsOf = (curve: Curve): Point[] => curve.steps.map(({ place, value }) => [xOf(place), plane.yOf(value)]);
  const nameOf = (curve: Curve): string => curve.series.policy + verdictMark(curve.series);
  const shapes: Shape[] = others.map((curve) =>
    workloads.length === 1
      ? marker(OTHER, pointsOf(curve)[0], MARKER_RADIUS, nameOf(curve))
      : line(OTHER, pointsOf(curve), LINE_WIDTH / 2, nameOf(curve)),
  );
  const marks: Shape[] = [];
  for (const [rank, curve] of [...leaders.entries()].reverse()) {
    const look = palette.lookOf(curve.series.policy);
    const points = pointsOf(curve);
    const marked = markedSteps(curve, workloads.length, 1 - rank / leaders.length);
    shapes.push(line(look, points, LINE_WIDTH, nameOf(curve)));
    for (const [index, step] of curve.steps.entries()) {
      const [x, y] = points[index];
      const tip = `${nameOf(curve)}\n${step.workload}: ${ratio(step.value)}`;
      const spot = { outline: rectangle({ left: x - 1, top: y - 1, right: x + 1, bottom: y + 1 }), tip };
      marks.push(marked.has(step) ? marker(look, [x, y], MARKER_RADIUS, tip) : spot);
    }
  }
  const places = new Set([1, ...xOf.ticks(6).filter(Number.isInteger)]);
  const ticks = [...places].map((place) => ({ at: xOf(place), text: place.toLocaleString('en-US') }));
  const xLabel = `${isMixes ? 'Mixes' : 'Traces'}, from each policy’s worst to its best`;
  return plane.draw(`S-curve of ${isMixes ? 'weighted ' : ''}speedup`, xLabel, ticks, [...shapes, ...marks]);
}
