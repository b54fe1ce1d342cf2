import { passes, type Verdict } from '../../budget/verdict.ts';
import type { FailureRow, SummaryRow } from '../../study/score/scores.ts';
import type { Ranked, Standing } from '../../study/score/standings.ts';
import { marker } from '../figures/drawing/marks.ts';
import { inlineSvg } from '../figures/drawing/svg.ts';
import type { Palette } from '../figures/palette.ts';
import { counted, ratio, readable, storage } from '../format.ts';
import { type Content, html, Markup, table } from './markup.ts';

const MOST_FAILURES = 200;

function badge(verdict: Verdict): Markup {
  return html`<span class="${passes(verdict) ? 'badge' : 'badge alert'}">${verdict}</span>`;
}

/** A policy's name, after the marker that it has in the figures. */
function label(policy: string, palette: Palette): Markup {
  const icon = inlineSvg({ title: '', width: 8, height: 8, shapes: [marker(palette.lookOf(policy), [4, 4], 2.4)] });
  return html`<span class="keyed"><i aria-hidden="true">${new Markup(icon)}</i><bdi>${readable(policy)}</bdi></span>`;
}

function mean(value: number | undefined): string {
  return value === undefined ? 'none' : ratio(value);
}

function failureLink({ failedRuns }: SummaryRow): Content {
  return failedRuns > 0 && html` <a class="badge alert" href="#failures">${counted(failedRuns, 'failed run')}</a>`;
}

export function overallTable(standings: readonly Ranked<Standing>[], palette: Palette): Markup {
  const configs = standings[0].tracks.map((track) => readable(track.config));
  const rows = standings.map(({ rank, policy, verdict, tracks, overall }) => [
    rank,
    label(policy, palette),
    badge(verdict),
    html`<b>${mean(overall)}</b>`,
    ...tracks.map((track) => mean(track.geomean)),
  ]);
  return table('standings', ['Rank', 'Policy', 'Verdict', 'Overall', ...configs], rows);
}

/** Draws a row's mean as a bar from LRU's 1, with its interval, on a scale that all the rows share. */
function barDrawer(rows: readonly SummaryRow[], palette: Palette): (row: SummaryRow) => Content {
  const values = rows.flatMap(({ geomean = 1, interval }) => [geomean, interval?.low ?? 1, interval?.high ?? 1]);
  const low = Math.min(0.998, ...values);
  const percent = (value: number): number => (100 * (value - low)) / (Math.max(1.002, ...values) - low);
  const span = (from: number, to: number): string =>
    `left:${percent(Math.min(from, to)).toFixed(1)}%;right:${(100 - percent(Math.max(from, to))).toFixed(1)}%`;
  return ({ policy, geomean, interval }) =>
    geomean !== undefined &&
    html`<div class="bar" aria-hidden="true">
<span class="mean" style="${span(1, geomean)};background:${palette.lookOf(policy).colour}"></span>
<span class="one" style="${span(1, 1)}"></span>
${interval && html`<span class="interval" style="${span(interval.low, interval.high)}"></span>`}</div>`;
}

export function rankingTable(rows: readonly Ranked<SummaryRow>[], palette: Palette): Markup {
  const bar = barDrawer(rows, palette);
  const cells = rows.map((row) => [
    row.rank,
    label(row.policy, palette),
    [badge(row.verdict), failureLink(row)],
    storage(row.storageBits),
    html`<b>${mean(row.geomean)}</b>`,
    row.interval && `${ratio(row.interval.low)} – ${ratio(row.interval.high)}`,
    bar(row),
  ]);
  return table('ranking', ['Rank', 'Policy', 'Verdict', 'Storage', 'Over LRU', '95% interval', ''], cells);
}

export function failureTable(failures: readonly FailureRow[]): Markup {
  const rows = failures
    .slice(0, MOST_FAILURES)
    .map(({ config, policy, workload, cause }) => [
      ...[config, policy, workload].map(readable),
      cause.split('\n').map(readable).join('\n'),
    ]);
  const more = failures.length - rows.length;
  return html`${table('failures', ['Config', 'Policy', 'Workload', 'Cause'], rows)}
${more > 0 && html`<p class="note">And ${more} more.</p>`}`;
}
