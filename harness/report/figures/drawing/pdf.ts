import { buffer } from 'node:stream/consumers';
import PdfDocument from 'pdfkit';
import { readable } from '../../format.ts';
import { FONT_FILE } from './font.ts';
import { type Drawing, INK, type Path, type Text } from './shapes.ts';

/** How much of a text lies before its anchor. */
const LEAD = { middle: 0.5, end: 1 };

function drawPath(pdf: PDFKit.PDFDocument, { outline, fill, stroke, strokeWidth = 1, dash }: Path): void {
  if (!fill && !stroke) return;
  // A PDF must set its paint before a path begins.
  if (fill) pdf.fillColor(fill);
  if (stroke) pdf.strokeColor(stroke).lineWidth(strokeWidth);
  if (dash) pdf.addContent(`[${dash.join(' ')}] 0 d`);
  pdf.path(outline);
  if (fill && stroke) pdf.fillAndStroke();
  else if (fill) pdf.fill();
  else pdf.stroke();
  if (dash) pdf.undash();
}

function drawText(pdf: PDFKit.PDFDocument, { text, x, y, size, anchor, tilt = 0 }: Text): void {
  const shown = readable(text);
  pdf.save().translate(x, y).rotate(-tilt).fontSize(size).fillColor(INK);
  const lead = anchor ? LEAD[anchor] * pdf.widthOfString(shown) : 0;
  pdf.text(shown, -lead, 0, { lineBreak: false, baseline: 'alphabetic' }).restore();
}

/** One page, cropped to the figure, with its font embedded. */
export function pdfFile({ title, width, height, shapes }: Drawing): Promise<Uint8Array> {
  // With a fixed date, the same figure gives the same bytes.
  const info = { Title: readable(title), Creator: 'cachecup', CreationDate: new Date(0) };
  const pdf = new PdfDocument({ size: [width, height], margin: 0, font: FONT_FILE, info });
  pdf.lineJoin('round');
  for (const shape of shapes) {
    if ('text' in shape) drawText(pdf, shape);
    else drawPath(pdf, shape);
  }
  pdf.end();
  return buffer(pdf);
}
