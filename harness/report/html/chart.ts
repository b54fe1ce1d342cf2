import type { SummaryRow } from '../../study/score/scores.ts';
import { MOST_GROUPS } from '../figures/bar-layout.ts';
import { inlineSvg } from '../figures/drawing/svg.ts';
import { FIGURE_FOLDER } from '../figures/names.ts';
import type { Figure } from '../figures/of-scores.ts';
import { readable, storage } from '../format.ts';
import { html, Markup } from './markup.ts';

function noteOn({ kind }: Figure, rows: readonly SummaryRow[]): string {
  if (kind === 's-curve') return 'Point at a curve for the workload and its value.';
  if (kind !== 'storage') {
    if (rows[0].workloads > MOST_GROUPS) return `With more than ${MOST_GROUPS} workloads, only the means are drawn.`;
    return 'The legend gives the means. Point at a bar for its value.';
  }
  const unsized = rows.filter(({ geomean, storageBits }) => geomean !== undefined && !Number.isFinite(storageBits));
  const names = unsized.map(({ policy, storageBits }) => `${readable(policy)} (${storage(storageBits)})`);
  return names.length > 0 ? `Level lines, for want of a size: ${names.join(', ')}.` : 'Point at a mark for its value.';
}

/** `rows` are those of the figure's config. */
export function chart(figure: Figure, rows: readonly SummaryRow[]): Markup {
  const { drawing, name } = figure;
  return html`<figure><figcaption>${drawing.title}</figcaption>${new Markup(inlineSvg(drawing))}
<p class="note">${noteOn(figure, rows)} For a paper: <code>${FIGURE_FOLDER}/${name}.pdf</code></p></figure>`;
}
