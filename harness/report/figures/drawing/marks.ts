import { type Box, INK, type Path, type Point, polyline, rectangle, segment } from './shapes.ts';

export type Marker = 'circle' | 'square' | 'triangle' | 'diamond' | 'star' | 'cross' | 'wedge' | 'arrow';
export type Hatch = 'rising' | 'falling' | 'level' | 'crossed';

/** How one series is drawn. Its shape, dashes and hatching tell it apart where colour does not. */
export interface Look {
  readonly colour: string;
  readonly marker: Marker;
  readonly dash?: readonly number[];
  readonly hatch?: Hatch;
  /** Hatching on it is white. */
  readonly isDark?: boolean;
  /** For lines, where `colour` is too pale. */
  readonly lineColour?: string;
}

/** Each shape's corners lie on a circle, or on two in turn; the radii give all about the same weight. */
const POLYGONS: Readonly<Record<Marker, { corners: number; radii: readonly number[]; turn: number }>> = {
  circle: { corners: 16, radii: [1], turn: 0 },
  square: { corners: 4, radii: [1.25], turn: 1 / 8 },
  triangle: { corners: 3, radii: [1.35], turn: 0 },
  wedge: { corners: 3, radii: [1.35], turn: 1 / 2 },
  arrow: { corners: 3, radii: [1.35], turn: 1 / 4 },
  diamond: { corners: 4, radii: [1.35, 1], turn: 0 },
  star: { corners: 10, radii: [1.5, 0.65], turn: 0 },
  cross: { corners: 8, radii: [1.55, 0.6], turn: 1 / 8 },
};
const HATCH_SLOPES: Readonly<Record<Hatch, readonly number[]>> = {
  rising: [-1],
  falling: [1],
  level: [0],
  crossed: [-1, 1],
};
const HATCH_PITCH = 2.6;

export function marker({ colour, marker }: Look, [x, y]: Point, radius: number, tip?: string): Path {
  const { corners, radii, turn } = POLYGONS[marker];
  const points = Array.from({ length: corners }, (_, corner): Point => {
    const angle = 2 * Math.PI * (turn + corner / corners);
    const reach = radius * radii[corner % radii.length];
    return [x + reach * Math.sin(angle), y - reach * Math.cos(angle)];
  });
  return { outline: `${polyline(points)}Z`, fill: colour, stroke: INK, strokeWidth: 0.35, tip };
}

export function line({ colour, lineColour, dash }: Look, points: readonly Point[], width: number, tip?: string): Path {
  return { outline: polyline(points), stroke: lineColour ?? colour, strokeWidth: width, dash, tip };
}

/** Parallel lines across a box, cut at its top and bottom. */
function hatching({ left, top, right, bottom }: Box, slope: number): string {
  const rise = slope * (right - left);
  let outline = '';
  for (let y = bottom - Math.min(0, rise) - HATCH_PITCH / 2; y + Math.max(0, rise) > top; y -= HATCH_PITCH) {
    const [from, to] = [y, y + rise].map((end) => Math.min(bottom, Math.max(top, end)));
    if (slope === 0) outline += segment(left, y, right, y);
    else outline += segment(left + (from - y) / slope, from, left + (to - y) / slope, to);
  }
  return outline;
}

export function bar({ colour, hatch, isDark }: Look, box: Box, isHatched: boolean, tip?: string): Path[] {
  const body = {
    outline: rectangle(box),
    fill: colour,
    stroke: INK,
    strokeWidth: Math.min(0.3, (box.right - box.left) / 10),
    tip,
  };
  const outline = isHatched && hatch ? HATCH_SLOPES[hatch].map((slope) => hatching(box, slope)).join('') : '';
  return outline ? [body, { outline, stroke: isDark ? '#ffffff' : INK, strokeWidth: 0.3 }] : [body];
}
