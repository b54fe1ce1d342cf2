import { EDGE, ValueAxis } from './axes.ts';
import { type BarLayout, depthOfLabels, LABEL_SIZE, layOutBars, MOST_GROUPS } from './bar-layout.ts';
import type { Comparison, Series } from './comparison.ts';
import { textWidth } from './drawing/font.ts';
import { bar, type Look } from './drawing/marks.ts';
import { type Box, type Drawing, rectangle, type Shape, type Text } from './drawing/shapes.ts';
import { distinctLabels } from './labels.ts';
import { type Key, Legend } from './legend.ts';
import { OTHER, type Palette, verdictMark } from './palette.ts';

const LONGEST_LABEL = 84;
const THINNEST_HATCHED_BAR = 1.5;
/** By the number of panels, so that the tallest figure fits a page with its caption. */
const AXIS_HEIGHTS = [100, 85, 75, 56];
const PANEL_GAP = 3;

export interface BarChart {
  readonly title: string;
  readonly axis: string;
  /** The value that bars grow from. */
  readonly base: number;
  readonly meanLabel: string;
  readonly series: readonly Series[];
  format(value: number): string;
  /** What the legend says of a series' mean. */
  formatMean(mean: number): string;
}

interface Bar {
  readonly from: number;
  readonly to: number;
  readonly tip: string;
}

/** One place in every group. It has a bar for each workload, and the last is its mean's. */
interface Slot extends Omit<Key, 'swatch'> {
  readonly look: Look;
  readonly bars: readonly (Bar | undefined)[];
}

function slotsOf(chart: BarChart, workloads: readonly string[], palette: Palette): Slot[] {
  const names = [...workloads, chart.meanLabel];
  const valueAt = ({ values, mean }: Series, group: number): number | undefined =>
    group < workloads.length ? values.get(workloads[group]) : mean;
  const { leaders, others } = palette.divide(chart.series);
  const slots = leaders.map((series): Slot => {
    const { policy, mean } = series;
    const bars = names.map((name, group) => {
      const to = valueAt(series, group);
      if (to === undefined) return undefined;
      return { from: chart.base, to, tip: `${policy}${verdictMark(series)}\n${name}: ${chart.format(to)}` };
    });
    const suffix = verdictMark(series, ...(mean === undefined ? [] : [chart.formatMean(mean)]));
    return { name: policy, suffix, look: palette.lookOf(policy), bars };
  });
  if (others.length === 0) return slots;
  const name = others.length === 1 ? others[0].policy : `range of ${others.length} more`;
  const bars = names.map((workload, group) => {
    const values = others.flatMap((series) => valueAt(series, group) ?? []).sort((a, b) => a - b);
    if (values.length === 0) return undefined;
    const [low, to] = [values[0], values[values.length - 1]];
    const range = [...new Set([low, to])].map(chart.format).join(' to ');
    return { from: others.length === 1 ? chart.base : low, to, tip: `${name}\n${workload}: ${range}` };
  });
  return [...slots, { name, suffix: others.length === 1 ? verdictMark(others[0]) : '', look: OTHER, bars }];
}

/** Mixes whose names are too long go by their place in the CSVs. */
function labelsOf(workloads: readonly string[], isMixes: boolean): string[] {
  const fits = (label: string): boolean => textWidth(label, LABEL_SIZE) <= LONGEST_LABEL;
  if (isMixes && !workloads.every(fits)) return workloads.map((_, index) => `mix ${index + 1}`);
  return distinctLabels(workloads, fits);
}

function labelAt(x: number, { bottom }: Box, tilt: number): Omit<Text, 'text'> {
  if (tilt === 0) return { x, y: bottom + 2 + LABEL_SIZE, size: LABEL_SIZE, anchor: 'middle' };
  return { x: x + 0.35 * LABEL_SIZE, y: bottom + (tilt === 90 ? 2 : 5), size: LABEL_SIZE, anchor: 'end', tilt };
}

function isHatched({ barWidth }: BarLayout): boolean {
  return barWidth >= THINNEST_HATCHED_BAR;
}

function drawGroup(
  slots: readonly Slot[],
  group: number,
  x: number,
  layout: BarLayout,
  yOf: (value: number) => number,
): Shape[] {
  return slots.flatMap(({ look, bars }, slot) => {
    const shown = bars[group];
    if (!shown) return [];
    const left = x + (slot - slots.length / 2) * layout.barWidth;
    const [top, bottom] = [yOf(shown.from), yOf(shown.to)].sort((a, b) => a - b);
    return bar(look, { left, top, right: left + layout.barWidth, bottom }, isHatched(layout), shown.tip);
  });
}

/** A group of bars for each workload, and one for the means. With too many workloads, the means alone. */
export function drawBars(chart: BarChart, comparison: Comparison, palette: Palette): Drawing {
  const workloads = comparison.workloads.length <= MOST_GROUPS ? comparison.workloads : [];
  const slots = slotsOf(chart, workloads, palette);
  const labels = [...labelsOf(workloads, comparison.isMixes), chart.meanLabel];
  const values = slots.flatMap(({ bars }) => bars.flatMap((shown) => (shown ? [shown.from, shown.to] : [])));
  const axisOf = (panels: number): ValueAxis => new ValueAxis(chart.axis, values, AXIS_HEIGHTS[panels - 1], chart.base);
  const layout = layOutBars(labels, slots.length, axisOf(1).margin);
  const { width, left, panels, groupsPerPanel, pitch, tilt } = layout;
  const axis = axisOf(panels);
  const keys = slots.map((slot) => ({ ...slot, swatch: (box: Box) => bar(slot.look, box, isHatched(layout)) }));
  const legend = new Legend(keys, width - EDGE - left, 8);

  const shapes: Shape[] = [];
  let top = EDGE;
  for (let first = 0; first < labels.length; first += groupsPerPanel) {
    const own = labels.slice(first, first + groupsPerPanel);
    const frame = {
      left,
      top,
      right: left + pitch * own.length,
      bottom: top + axis.height + (first === 0 ? legend.height : 0),
    };
    if (first + own.length === labels.length) {
      shapes.push({ outline: rectangle({ ...frame, left: frame.right - pitch }), fill: '#efefef' });
    }
    shapes.push(...axis.draw(frame), ...(first === 0 ? legend.draw(frame) : []));
    for (const [place, text] of own.entries()) {
      const x = left + pitch * (place + 0.5);
      shapes.push(...drawGroup(slots, first + place, x, layout, (value) => frame.bottom - axis.heightOf(value)));
      shapes.push({ text, ...labelAt(x, frame, tilt), tip: workloads[first + place] });
    }
    top = frame.bottom + depthOfLabels(own, tilt) + PANEL_GAP;
  }
  return { title: chart.title, width, height: Math.ceil(top - PANEL_GAP), shapes };
}
