import { escaped, readable } from '../../format.ts';
import { FONT_FAMILY, textWidth } from './font.ts';
import { type Drawing, type Path, rounded, type Shape, type Text } from './shapes.ts';

/** A figure's text is small, for print. */
const PIXELS_PER_POINT = 2;

type Attributes = Readonly<Record<string, string | number | undefined>>;

function element(name: string, attributes: Attributes, content = ''): string {
  let tag = name;
  for (const key in attributes) if (attributes[key] !== undefined) tag += ` ${key}="${attributes[key]}"`;
  return content ? `<${tag}>${content}</${name}>` : `<${tag}/>`;
}

function title(text: string): string {
  return `<title>${text.split('\n').map(readable).map(escaped).join('\n')}</title>`;
}

function pathElement({ outline, fill, stroke, strokeWidth, dash }: Path, tip: string): string {
  if (!fill && !stroke) return tip && element('path', { d: outline, fill: 'transparent' }, tip);
  const paint = { fill: fill ?? 'none', stroke, 'stroke-width': strokeWidth, 'stroke-dasharray': dash?.join(' ') };
  return element('path', { d: outline, ...paint }, tip);
}

function textElement({ text, x, y, size, anchor, tilt }: Text, tip: string): string {
  const at = { x: rounded(x), y: rounded(y) };
  const transform = tilt ? `rotate(${-tilt} ${at.x} ${at.y})` : undefined;
  const shown = readable(text);
  // A reader who has none of the fonts gets another, which must not run into its neighbours.
  const length = { textLength: rounded(textWidth(shown, size)), lengthAdjust: 'spacingAndGlyphs' };
  return element(
    'text',
    { ...at, 'font-size': size, 'text-anchor': anchor, transform, ...length },
    escaped(shown) + tip,
  );
}

function svg({ width, height, shapes, title: name }: Drawing, attributes: Attributes, withTips: boolean): string {
  const elementOf = (shape: Shape): string => {
    const tip = withTips && shape.tip ? title(shape.tip) : '';
    return 'text' in shape ? textElement(shape, tip) : pathElement(shape, tip);
  };
  const common = {
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'aria-label': escaped(readable(name)),
    'font-family': FONT_FAMILY,
    'stroke-linejoin': 'round',
  };
  return element('svg', { ...attributes, ...common }, `\n${shapes.map(elementOf).filter(Boolean).join('\n')}\n`);
}

/** A file of its own, at its size in print. */
export function svgFile(drawing: Drawing): string {
  const size = { width: `${drawing.width}pt`, height: `${drawing.height}pt` };
  const root = svg(drawing, { xmlns: 'http://www.w3.org/2000/svg', ...size }, false);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}

/** For a web page: larger, and with its tips. */
export function inlineSvg(drawing: Drawing): string {
  return svg(drawing, { width: PIXELS_PER_POINT * drawing.width, height: PIXELS_PER_POINT * drawing.height }, true);
}
