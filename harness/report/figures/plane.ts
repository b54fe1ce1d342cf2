import { AXIS_DEPTH, COLUMN_WIDTH, EDGE, horizontalAxis, type Tick, ValueAxis } from './axes.ts';
import type { Box, Drawing, Point, Shape } from './drawing/shapes.ts';
import { type Key, Legend } from './legend.ts';

const AXIS_HEIGHT = 120;
/** Keeps a marker clear of the frame and of the legend. */
const INSET = 5;

export interface PlaneOptions {
  readonly yLabel: string;
  readonly values: readonly number[];
  readonly base: number | undefined;
  readonly keys: readonly Key[];
  readonly swatchWidth: number;
  /** Room to leave below the data. */
  readonly floor?: number;
}

/** Two axes in one column, with the legend in the top left corner. The frame grows until it hides no data. */
export class Plane {
  /** Where the least and the greatest x go. */
  readonly xRange: [number, number];
  private readonly axis: ValueAxis;
  private readonly legend: Legend;
  private headroom = 0;

  constructor({ yLabel, values, base, keys, swatchWidth, floor = 0 }: PlaneOptions) {
    this.axis = new ValueAxis(yLabel, values, AXIS_HEIGHT, base, [floor + INSET, INSET]);
    this.legend = new Legend(keys, COLUMN_WIDTH - EDGE - this.axis.margin, swatchWidth);
    this.xRange = [this.axis.margin + INSET, COLUMN_WIDTH - EDGE - INSET];
    if (base !== undefined) this.makeRoomFor(0, base);
  }

  get frame(): Box {
    return {
      left: this.axis.margin,
      top: EDGE,
      right: COLUMN_WIDTH - EDGE,
      bottom: EDGE + this.headroom + AXIS_HEIGHT,
    };
  }

  /** Where the legend ends. */
  get legendCorner(): Point {
    return [this.axis.margin + this.legend.width, EDGE + this.legend.height];
  }

  /** Call it for all the data before asking where any goes. */
  makeRoomFor(x: number, value: number): void {
    if (x - INSET > this.legendCorner[0]) return;
    this.headroom = Math.max(this.headroom, this.axis.heightOf(value) + INSET / 2 + this.legend.height - AXIS_HEIGHT);
  }

  yOf(value: number): number {
    return this.frame.bottom - this.axis.heightOf(value);
  }

  draw(title: string, xLabel: string, ticks: readonly Tick[], data: readonly Shape[]): Drawing {
    const { frame } = this;
    const shapes = [this.axis.draw(frame), horizontalAxis(frame, xLabel, ticks), data, this.legend.draw(frame)].flat();
    return { title, width: COLUMN_WIDTH, height: Math.ceil(frame.bottom + AXIS_DEPTH), shapes };
  }
}
