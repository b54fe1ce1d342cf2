import { passes, type Verdict } from '../../budget/verdict.ts';
import { readable } from './format.ts';
import { html, type Markup } from './markup.ts';

export interface Look {
  readonly colour: string;
  readonly symbol: 'circle' | 'square' | 'triangle' | 'diamond' | 'star' | 'cross';
}

/** The shapes tell them apart in grey print and for colour-blind readers. */
const LEADERS: readonly Look[] = [
  { colour: '#0072b2', symbol: 'circle' },
  { colour: '#d55e00', symbol: 'square' },
  { colour: '#009e73', symbol: 'triangle' },
  { colour: '#cc79a7', symbol: 'diamond' },
  { colour: '#e69f00', symbol: 'star' },
  { colour: '#56b4e9', symbol: 'cross' },
  { colour: '#6f42c1', symbol: 'square' },
  { colour: '#8c510a', symbol: 'triangle' },
];
const BASELINE: Look = { colour: '#1f2328', symbol: 'circle' };
const OTHER: Look = { colour: '#a8b0ba', symbol: 'circle' };
const GLYPHS = { circle: '●', square: '■', triangle: '▲', diamond: '◆', star: '★', cross: '✚' };

interface Judged {
  readonly policy: string;
  readonly verdict: Verdict;
}

/** Gives the leading policies a look each, the same in every chart, and greys out the rest. */
export class Palette {
  private readonly looks: Map<string, Look>;

  constructor(baseline: string, bestFirst: readonly string[]) {
    const leaders = bestFirst.filter((policy) => policy !== baseline).slice(0, LEADERS.length);
    this.looks = new Map(leaders.map((policy, place) => [policy, LEADERS[place]]));
    this.looks.set(baseline, BASELINE);
  }

  lookOf(policy: string): Look {
    return this.looks.get(policy) ?? OTHER;
  }

  standsOut(policy: string): boolean {
    return this.looks.has(policy);
  }

  /** The grey ones first and the best last, so that it is drawn on top. */
  inDrawingOrder<Row extends Judged>(rows: readonly Row[]): Row[] {
    const order = [...this.looks.keys()].reverse();
    return rows.toSorted((a, b) => order.indexOf(a.policy) - order.indexOf(b.policy));
  }

  label(policy: string): Markup {
    return keyed(this.lookOf(policy), readable(policy));
  }

  legend(rows: readonly Judged[]): Markup {
    const shown = this.inDrawingOrder([...new Map(rows.map((row) => [row.policy, row])).values()]).reverse();
    const named = shown.filter((row) => this.standsOut(row.policy));
    const others = shown.length - named.length;
    const keys = named.map((row) => keyed(this.lookOf(row.policy), markedName(row)));
    return html`<p class="legend">${keys}${others > 0 && keyed(OTHER, `${others} more`)}</p>`;
  }
}

/** A policy that does not pass says so wherever a chart names it. */
export function markedName({ policy, verdict }: Judged): string {
  return passes(verdict) ? readable(policy) : `${readable(policy)} (${verdict})`;
}

function keyed({ colour, symbol }: Look, text: string): Markup {
  return html`<span class="keyed"><i aria-hidden="true" style="color:${colour}">${GLYPHS[symbol]}</i><bdi>${text}</bdi></span>`;
}
