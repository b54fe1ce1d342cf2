import { groupBy } from '../../base/group-by.ts';

const GAP = '…';
const WORD = /[^\s._+:,=/-]+/g;
/** How many letters of context come before the first that differs. */
const CONTEXT = 3;

type Fits = (label: string) => boolean;

interface Word {
  readonly text: string;
  readonly start: number;
}

function wordsOf(name: string): Word[] {
  return [...name.matchAll(WORD)].map((match) => ({ text: match[0], start: match.index }));
}

function occursIn(words: readonly Word[], others: readonly Word[]): boolean {
  let found = 0;
  for (const { text } of others) if (text === words[found]?.text) found++;
  return found === words.length;
}

/** The name with a gap in place of each run of words that is not kept. */
function spell(name: string, words: readonly Word[], kept: readonly Word[]): string {
  const pieces = words.map((word, index) => {
    const follows = index === 0 || kept.includes(words[index - 1]);
    if (!kept.includes(word)) return follows ? GAP : '';
    const from = index === 0 ? 0 : words[index - 1].start + words[index - 1].text.length;
    return name.slice(follows ? from : word.start, word.start + word.text.length);
  });
  return pieces.join('');
}

/** Drops the words that the most names share, and the first word last, but none that tells this name from another. */
function withFewerWords(name: string, all: readonly Word[][], fits: Fits): string {
  const words = wordsOf(name);
  const rivals = all.filter((other) => !occursIn(words, other));
  const sharers = new Map(words.map((word) => [word, all.filter((other) => occursIn([word], other)).length]));
  sharers.set(words[0], 0);
  let kept = words;
  let label = name;
  for (const word of words.toReversed().sort((a, b) => (sharers.get(b) ?? 0) - (sharers.get(a) ?? 0))) {
    const fewer = kept.filter((other) => other !== word);
    if (fewer.length === 0 || rivals.some((rival) => occursIn(fewer, rival))) continue;
    kept = fewer;
    label = spell(name, words, kept);
    if (fits(label)) break;
  }
  return label;
}

function sharedLength(letters: readonly string[], other: string): number {
  const differs = [...other].findIndex((letter, index) => letter !== letters[index]);
  return differs < 0 ? [...other].length : differs;
}

/** Keeps the start, and the place where the label parts from the one most like it. */
function withFewerLetters(label: string, all: readonly string[], fits: Fits): string {
  const letters = [...label];
  const parting = Math.max(0, ...all.map((other) => (other === label ? 0 : sharedLength(letters, other))));
  const cut = (length: number): string => {
    const head = Math.floor(length / 2);
    const from = Math.max(head, Math.min(parting - CONTEXT, letters.length - (length - head)));
    const to = from + length - head;
    const gaps = [from > head ? GAP : '', to < letters.length ? GAP : ''];
    return [...letters.slice(0, head), gaps[0], ...letters.slice(from, to), gaps[1]].join('').replace(/…+/g, GAP);
  };
  let length = 1;
  while (length < letters.length && fits(cut(length + 1))) length++;
  return cut(length);
}

/** Shortens the names that do not fit, and keeps what differs: distinct names get distinct labels. */
export function distinctLabels(names: readonly string[], fits: Fits): string[] {
  const all = names.map(wordsOf);
  const worded = names.map((name) => (fits(name) ? name : withFewerWords(name, all, fits)));
  const labels = worded.map((label) => (fits(label) ? label : withFewerLetters(label, worded, fits)));
  const twins = groupBy(labels.keys(), (index) => labels[index]);
  return labels.map((label, index) => (twins.get(label)?.length === 1 ? label : `${label} #${index + 1}`));
}
