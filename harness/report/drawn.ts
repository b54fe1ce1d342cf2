// Everything that draws. It is imported late, since the PDF library and the font are slow to start.
import { join } from 'node:path';
import { pdfFile } from './figures/drawing/pdf.ts';
import { svgFile } from './figures/drawing/svg.ts';
import type { Figure } from './figures/of-scores.ts';
import { writeOutput } from './write-output.ts';

export { figuresOf } from './figures/of-scores.ts';
export { drawScatter } from './figures/scatter.ts';
export { reportPage } from './html/report.ts';

export async function writeFigures(
  folder: string,
  figures: readonly Pick<Figure, 'name' | 'drawing'>[],
): Promise<void> {
  // Together, so that one file's wait for the disk passes while the next is drawn.
  await Promise.all(
    figures.flatMap(({ name, drawing }) => [
      writeOutput(join(folder, `${name}.svg`), svgFile(drawing)),
      pdfFile(drawing).then((pdf) => writeOutput(join(folder, `${name}.pdf`), pdf)),
    ]),
  );
}
