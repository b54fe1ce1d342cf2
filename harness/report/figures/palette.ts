import { passes, type Verdict } from '../../budget/verdict.ts';
import type { Scores } from '../../study/score/scores.ts';
import { ranked, standingsOf } from '../../study/score/standings.ts';
import type { Look } from './drawing/marks.ts';

/** No two have the same lightness, and neighbours are far apart in it, so that thin bars stay distinct in grey. */
export const LOOKS: readonly Look[] = [
  { colour: '#0b4f9e', marker: 'circle', isDark: true },
  { colour: '#f7ad3e', marker: 'square', dash: [4, 1.5], hatch: 'rising', lineColour: '#e08a10' },
  { colour: '#168c64', marker: 'triangle', dash: [1, 1.2], hatch: 'falling', isDark: true },
  { colour: '#a8daf7', marker: 'diamond', lineColour: '#4fa8e0' },
  { colour: '#2e0f47', marker: 'wedge', dash: [5, 1.2, 1, 1.2], hatch: 'level', isDark: true },
  { colour: '#da7cb0', marker: 'star', dash: [2.2, 1.2], hatch: 'crossed' },
  { colour: '#fcf08a', marker: 'arrow', dash: [7, 1.5], hatch: 'level', lineColour: '#b8a000' },
  { colour: '#ea5634', marker: 'cross', dash: [3, 1, 1, 1, 1, 1] },
];
const BASELINE: Look = { colour: '#ffffff', marker: 'circle', lineColour: '#000000' };
export const OTHER: Look = { colour: '#c4c9cf', marker: 'circle' };

export interface Judged {
  readonly policy: string;
  readonly verdict: Verdict;
}

/** Gives a batch's leading policies a look each, the same in every figure, and greys out the rest. */
export class Palette {
  readonly baseline: string;
  private readonly looks: Map<string, Look>;

  constructor(scores: Scores) {
    this.baseline = scores.summary[0].policy;
    const bestFirst = ranked(standingsOf(scores), ({ overall }) => overall).map(({ policy }) => policy);
    const leaders = bestFirst.filter((policy) => policy !== this.baseline).slice(0, LOOKS.length);
    this.looks = new Map([[this.baseline, BASELINE]]);
    for (const [place, policy] of leaders.entries()) this.looks.set(policy, LOOKS[place]);
  }

  lookOf(policy: string): Look {
    return this.looks.get(policy) ?? OTHER;
  }

  /** Those that have a look of their own, the baseline first and then the best; and the rest. */
  divide<Row extends Judged>(rows: readonly Row[]): { leaders: Row[]; others: Row[] } {
    return {
      leaders: [...this.looks.keys()].flatMap((leader) => rows.filter(({ policy }) => policy === leader)),
      others: rows.filter(({ policy }) => !this.looks.has(policy)),
    };
  }
}

/** A policy that does not pass says so wherever a figure names it. */
export function verdictMark({ verdict }: Judged, ...notes: string[]): string {
  const all = passes(verdict) ? notes : [...notes, verdict];
  return all.length > 0 ? ` (${all.join(', ')})` : '';
}
