import { textWidth } from './drawing/font.ts';
import { type Box, type Point, rectangle, type Shape } from './drawing/shapes.ts';
import { distinctLabels } from './labels.ts';

const TEXT_SIZE = 7;
const ROW_HEIGHT = 8.5;
const PADDING = 2;
const SWATCH_GAP = 2.5;
const COLUMN_GAP = 6;
const LONGEST_NAME = 110;
/** From the frame, and from the data below. */
const MARGIN = 2.5;

export interface Key {
  readonly name: string;
  /** Follows the name, and is never cut. */
  readonly suffix?: string;
  swatch(box: Box): Shape[];
}

export function centreOf({ left, top, right, bottom }: Box): Point {
  return [(left + right) / 2, (top + bottom) / 2];
}

/** Keys in reading order, in as few rows as fit. Its size includes its margins. */
export class Legend {
  readonly width: number;
  readonly height: number;
  private readonly texts: string[];
  private readonly columns: number[];

  constructor(
    private readonly keys: readonly Key[],
    room: number,
    private readonly swatchWidth: number,
  ) {
    const names = keys.map(({ name }) => name);
    const labels = distinctLabels(names, (label) => textWidth(label, TEXT_SIZE) <= LONGEST_NAME);
    this.texts = labels.map((label, index) => label + (keys[index].suffix ?? ''));
    let rows = 1;
    while (rows < keys.length && widthOf(this.columnsFor(rows)) > room) rows++;
    this.columns = this.columnsFor(rows);
    this.width = widthOf(this.columns);
    this.height = keys.length === 0 ? 0 : rows * ROW_HEIGHT + 2 * (PADDING + MARGIN);
  }

  /** In the frame's top left corner. */
  draw({ left, top }: Box): Shape[] {
    if (this.keys.length === 0) return [];
    const { columns, swatchWidth } = this;
    const [right, bottom] = [left + this.width - MARGIN, top + this.height - MARGIN];
    const panel = rectangle({ left: left + MARGIN, top: top + MARGIN, right, bottom });
    const keys = this.keys.flatMap(({ name, swatch }, index): Shape[] => {
      const before = columns.slice(0, index % columns.length);
      const x = before.reduce((sum, width) => sum + width + COLUMN_GAP, left + MARGIN + PADDING);
      const y = top + MARGIN + PADDING + ROW_HEIGHT * Math.floor(index / columns.length);
      const text = { text: this.texts[index], x: x + swatchWidth + SWATCH_GAP, y: y + 6.6, size: TEXT_SIZE, tip: name };
      return [...swatch({ left: x, top: y + 1.2, right: x + swatchWidth, bottom: y + ROW_HEIGHT - 1.2 }), text];
    });
    return [{ outline: panel, fill: '#ffffff', stroke: '#b0b0b0', strokeWidth: 0.3 }, ...keys];
  }

  private columnsFor(rows: number): number[] {
    const columns: number[] = Array(Math.ceil(this.texts.length / rows)).fill(0);
    for (const [index, text] of this.texts.entries()) {
      const column = index % columns.length;
      columns[column] = Math.max(columns[column], this.swatchWidth + SWATCH_GAP + textWidth(text, TEXT_SIZE));
    }
    return columns;
  }
}

function widthOf(columns: readonly number[]): number {
  return columns.reduce((sum, width) => sum + width + COLUMN_GAP, 2 * (PADDING + MARGIN) - COLUMN_GAP);
}
