import { describeOccupancy } from '../../llc/unfilled.ts';
import type { Caveats } from '../../study/score/caveats.ts';
import { counted, readable } from '../format.ts';
import { type Content, html } from './markup.ts';

const MOST_NAMED = 50;

function notice(headline: string, meaning: string, items: readonly string[]): Content {
  const named = items.slice(0, MOST_NAMED).map((item, index) => html`${index > 0 && ', '}<bdi>${readable(item)}</bdi>`);
  const more = items.length > MOST_NAMED && ` and ${items.length - MOST_NAMED} more (see runs.csv)`;
  return items.length > 0 && html`<p class="notice"><b>${headline}.</b> ${meaning}<br>${named}${more}</p>\n`;
}

export function notices({ unfilled, wraps }: Caveats): Content {
  return [
    notice(
      `The LLC never filled with ${counted(unfilled.length, 'workload')}`,
      'A policy has few victims to choose there, so all score much the same.',
      unfilled.map(describeOccupancy),
    ),
    notice(
      `${counted(wraps.size, 'trace')} wrapped`,
      'A trace that is shorter than the run starts again, and so reuses lines that its program may not.',
      [...wraps].map(([trace, times]) => `${trace} (up to ${counted(times, 'wrap')})`),
    ),
  ];
}
