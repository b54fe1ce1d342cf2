import { TO_THE_END } from '../../machines/model.ts';
import { caveatsOf } from '../../study/score/caveats.ts';
import type { Scores } from '../../study/score/scores.ts';
import { ranked, standingsOf } from '../../study/score/standings.ts';
import type { Figure } from '../figures/of-scores.ts';
import { Palette } from '../figures/palette.ts';
import { counted, readable } from '../format.ts';
import { chart } from './chart.ts';
import { type Content, html, type Markup } from './markup.ts';
import { notices } from './notices.ts';
import { STYLE } from './style.ts';
import { failureTable, overallTable, rankingTable } from './tables.ts';

interface Section {
  readonly id: string;
  readonly title: string;
  readonly note: string;
  readonly body: Content;
}

/** One page that needs no script and no network. The same scores give the same bytes. */
export function reportPage(scores: Scores, figures: readonly Figure[]): string {
  const standings = ranked(standingsOf(scores), (standing) => standing.overall);
  const palette = new Palette(scores);
  const configs = [...new Set(scores.summary.map((row) => row.config))];
  const sections: Section[] = [];
  if (configs.length > 1) {
    const note = 'The geometric mean of each policy’s means over LRU on the configs.';
    sections.push({ id: 'overall', title: 'Overall', note, body: overallTable(standings, palette) });
  }
  for (const [index, config] of configs.entries()) {
    sections.push({ id: `config-${index + 1}`, ...configSection(config, scores, figures, palette) });
  }
  if (scores.failures.length > 0) {
    const note = 'All the means of a config are over the same workloads: a policy that failed on one of them has none.';
    sections.push({ id: 'failures', title: 'Failed runs', note, body: failureTable(scores.failures) });
  }
  return page(introduction(scores, standings.length), sections).text;
}

function introduction({ warmup, instructions, failures }: Scores, policies: number): Markup {
  return html`${counted(policies, 'policy', 'policies')}. Each core warms up for ${counted(warmup, 'instruction')}
and is measured ${instructions === TO_THE_END ? 'to the end of its trace' : `for ${instructions.toLocaleString('en-US')}`}.
${failures.length > 0 && html`<a class="badge alert" href="#failures">${counted(failures.length, 'failed run')}</a>`}`;
}

function configSection(
  config: string,
  scores: Scores,
  figures: readonly Figure[],
  palette: Palette,
): Omit<Section, 'id'> {
  const rows = scores.summary.filter((row) => row.config === config);
  const [{ cores, workloads }] = rows;
  const measure =
    cores === 1
      ? `speedup on ${counted(workloads, 'trace')}`
      : `normalized weighted speedup on ${counted(workloads, 'mix', 'mixes')}`;
  const ranking = ranked(rows, (row) => row.geomean);
  const charts = figures.filter((figure) => figure.config === config).map((figure) => chart(figure, rows));
  return {
    title: readable(config),
    note: `${counted(cores, 'core')}. Ranked by the geometric mean of the ${measure}.`,
    body: html`${notices(caveatsOf(scores, config))}${rankingTable(ranking, palette)}<div class="charts">${charts}</div>`,
  };
}

function page(introduction: Markup, sections: readonly Section[]): Markup {
  const links = sections.map(({ id, title }) => html`<a href="#${id}">${title}</a>`);
  const bodies = sections.map(
    ({ id, title, note, body }) =>
      html`<section id="${id}"><h2>${title}</h2><p class="note">${note}</p>\n${body}</section>\n`,
  );
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>cachecup report</title>
${STYLE}
</head>
<body>
<header><h1>cachecup report</h1><p class="note">${introduction}</p>${links.length > 1 && html`<nav>${links}</nav>`}</header>
<main>${bodies}</main>
</body>
</html>
`;
}
