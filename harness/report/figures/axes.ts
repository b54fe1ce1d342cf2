import { type ScaleLinear, scaleLinear } from 'd3-scale';
import { textWidth } from './drawing/font.ts';
import { type Box, INK, type Path, rectangle, type Shape, segment } from './drawing/shapes.ts';

/** Both fit the IEEE and ACM two-column templates. */
export const COLUMN_WIDTH = 240;
export const PAGE_WIDTH = 504;
/** Between the drawing's edge and its frame, where there is no axis. */
export const EDGE = 3;
/** What `horizontalAxis` takes below the frame. */
export const AXIS_DEPTH = 23;
export const TICK_SIZE = 7;
const TITLE_SIZE = 8;
const TICK_LENGTH = 2;
const TICKS = 6;

export interface Tick {
  readonly at: number;
  readonly text: string;
}

export function rule(outline: string): Path {
  return { outline, stroke: INK, strokeWidth: 0.5 };
}

/** Always takes in the base, and does not blow up differences too small to matter. */
function rangeOf(values: readonly number[], base: number | undefined): [number, number] {
  const low = values.reduce((least, value) => Math.min(least, value), base ?? values[0] ?? 0);
  const high = values.reduce((most, value) => Math.max(most, value), base ?? values[0] ?? 0);
  const least = Math.abs(high) * 0.004 || 1;
  return [low, Math.max(high, low + least)];
}

/** The vertical axis of any figure. */
export class ValueAxis {
  /** What it takes to the left of the frame. */
  readonly margin: number;
  /** From a value to its height above the frame's bottom. */
  readonly heightOf: ScaleLinear<number, number>;
  private readonly ticks: Tick[];

  /** `base` gets a line. `insets` keep marks off the frame's bottom and top. */
  constructor(
    private readonly title: string,
    values: readonly number[],
    readonly height: number,
    private readonly base: number | undefined,
    insets: readonly [number, number] = [0, 0],
  ) {
    this.heightOf = scaleLinear(rangeOf(values, base), [insets[0], height - insets[1]]).nice(2 * TICKS);
    const format = this.heightOf.tickFormat(TICKS);
    this.ticks = this.heightOf.ticks(TICKS).map((value) => ({ at: this.heightOf(value), text: format(value) }));
    this.margin = TITLE_SIZE + 8 + Math.max(...this.ticks.map(({ text }) => textWidth(text, TICK_SIZE)));
  }

  /** What lies behind the data. A frame may be taller than the axis, to hold a legend. */
  draw(frame: Box): Shape[] {
    const { left, top, right, bottom } = frame;
    const across = (height: number): string => segment(left, bottom - height, right, bottom - height);
    const labels = this.ticks.flatMap(({ at, text }): Shape[] => [
      { outline: across(at), stroke: '#d9d9d9', strokeWidth: 0.3 },
      rule(segment(left - TICK_LENGTH, bottom - at, left, bottom - at)),
      { text, x: left - TICK_LENGTH - 1.5, y: bottom - at + 0.35 * TICK_SIZE, size: TICK_SIZE, anchor: 'end' },
    ]);
    const size = Math.min(TITLE_SIZE, (bottom - top) / textWidth(this.title, 1));
    return [
      ...labels,
      ...(this.base === undefined ? [] : [rule(across(this.heightOf(this.base)))]),
      rule(rectangle(frame)),
      { text: this.title, x: left - this.margin + TITLE_SIZE, y: (top + bottom) / 2, size, anchor: 'middle', tilt: 90 },
    ];
  }
}

export function horizontalAxis({ left, right, bottom }: Box, title: string, ticks: readonly Tick[]): Shape[] {
  const labels = ticks.flatMap(({ at, text }): Shape[] => {
    const x = Math.min(at, right + EDGE - textWidth(text, TICK_SIZE) / 2);
    return [
      rule(segment(at, bottom, at, bottom + TICK_LENGTH)),
      { text, x, y: bottom + TICK_LENGTH + TICK_SIZE + 0.5, size: TICK_SIZE, anchor: 'middle' },
    ];
  });
  const size = Math.min(TITLE_SIZE, (right - left) / textWidth(title, 1));
  return [...labels, { text: title, x: (left + right) / 2, y: bottom + AXIS_DEPTH - 3, size, anchor: 'middle' }];
}
