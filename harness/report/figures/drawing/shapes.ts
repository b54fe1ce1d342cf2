// A figure is a list of paths and texts, so that SVG and PDF are two short writers of one layout.
// Lengths are in points, from the top left corner.

export interface Paint {
  readonly fill?: string;
  readonly stroke?: string;
  readonly strokeWidth?: number;
  readonly dash?: readonly number[];
}

export interface Path extends Paint {
  /** SVG path data. */
  readonly outline: string;
  /** What the report shows when the pointer is on it. With no paint, that is all it is for. */
  readonly tip?: string;
}

export interface Text {
  readonly text: string;
  /** On the baseline. */
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly anchor?: 'middle' | 'end';
  /** Degrees anticlockwise, about the anchor. */
  readonly tilt?: number;
  readonly tip?: string;
}

export type Shape = Path | Text;
export type Point = readonly [x: number, y: number];

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export interface Drawing {
  readonly title: string;
  readonly width: number;
  readonly height: number;
  readonly shapes: readonly Shape[];
}

export const INK = '#000000';

export function rounded(length: number): number {
  return Math.round(length * 100) / 100;
}

export function polyline(points: readonly Point[]): string {
  return `M${points.map(([x, y]) => `${rounded(x)},${rounded(y)}`).join('L')}`;
}

export function segment(fromX: number, fromY: number, toX: number, toY: number): string {
  return `M${rounded(fromX)},${rounded(fromY)}L${rounded(toX)},${rounded(toY)}`;
}

export function rectangle({ left, top, right, bottom }: Box): string {
  return `M${rounded(left)},${rounded(top)}H${rounded(right)}V${rounded(bottom)}H${rounded(left)}Z`;
}
