import { basename, dirname } from 'node:path';
import { InputError } from '../base/errors.ts';
import type { Scores } from '../study/score/scores.ts';
import type { Scatter } from './figures/scatter.ts';

/** The text of `report.html`. */
export async function renderReport(scores: Scores): Promise<string> {
  const { figuresOf, reportPage } = await import('./drawn.ts');
  return reportPage(scores, figuresOf(scores));
}

/** Writes each config's figures into the folder, as SVG and PDF. */
export async function writeFigures(folder: string, scores: Scores): Promise<void> {
  const drawn = await import('./drawn.ts');
  await drawn.writeFigures(folder, drawn.figuresOf(scores));
}

/** Writes `PATH.svg` and `PATH.pdf`, one column wide. */
export async function writeScatterFigure(path: string, scatter: Scatter): Promise<void> {
  for (const { name, points } of scatter.series) {
    const bad = points.find(({ x, y }) => !(x >= 0 && Number.isFinite(y)));
    if (bad)
      throw new InputError(`${name} has a point at (${bad.x}, ${bad.y}). Give an x of 0 or more and a finite y.`);
  }
  const drawn = await import('./drawn.ts');
  await drawn.writeFigures(dirname(path), [{ name: basename(path), drawing: drawn.drawScatter(scatter) }]);
}
