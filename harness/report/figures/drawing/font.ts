import { createRequire } from 'node:module';
import { type Font, openSync } from 'fontkit';

export const FONT_FILE = createRequire(import.meta.url).resolve(
  '@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf',
);
/** These have the same widths, so an SVG's layout holds in whichever of them the reader has. */
export const FONT_FAMILY = "Arimo, 'Liberation Sans', Arial, Helvetica, sans-serif";

const font = openSync(FONT_FILE) as Font;
const emsByCode = new Map<number, number>();

function emsOf(code: number): number {
  let ems = emsByCode.get(code);
  if (ems === undefined) {
    // What the font lacks is mostly ideographs, which are square.
    ems = font.hasGlyphForCodePoint(code) ? font.glyphForCodePoint(code).advanceWidth / font.unitsPerEm : 1;
    emsByCode.set(code, ems);
  }
  return ems;
}

export function textWidth(text: string, size: number): number {
  let ems = 0;
  for (const letter of text) ems += emsOf(letter.codePointAt(0) as number);
  return ems * size;
}
