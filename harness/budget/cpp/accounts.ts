import { groupBy } from '../../base/group-by.ts';
import { didYouMean } from '../../base/input/suggest.ts';
import { productOn, type StateRow } from '../../loaders/cpp/manifest.ts';
import type { Config } from '../../policy/config.ts';
import { type LedgerRow, totalBits } from '../../policy/ledger.ts';
import { seenBitsOf, type Usage } from '../measure/usage.ts';

/** What a manifest says about one symbol, beside what was measured. */
export interface Account {
  readonly symbol: string;
  /** Empty if the symbol is undeclared. */
  readonly rows: readonly StateRow[];
  readonly usages: readonly Usage[];
  /** It is declared as statistics, but decisions depend on it. */
  readonly steers?: boolean;
  /** A draft found that no decision depends on it. */
  readonly isIdle?: boolean;
}

const number = (value: number): string => value.toLocaleString('en-US');

export function ledgerOf(rows: readonly StateRow[], config: Config): LedgerRow[] {
  return rows.flatMap((row) =>
    row.kind ? [] : [{ name: row.symbol, entries: productOn(config, row.entries), bits: productOn(config, row.bits) }],
  );
}

/** Why the entrant says that these rows are enough, though wiping cannot show it. */
export function reasonOf(rows: readonly StateRow[]): string | undefined {
  return rows.flatMap((row) => (row.kind ? [] : (row.reason ?? []))).join(' ') || undefined;
}

export function covers(name: string, symbol: string): boolean {
  return symbol === name || symbol.startsWith(`${name}.`);
}

/** A declared symbol covers itself and those of its fields that are not declared apart. */
export function accountsOf(rows: readonly StateRow[], usages: readonly Usage[]): Account[] {
  const declared = groupBy(rows, ({ symbol }) => symbol);
  const longestFirst = [...declared.keys()].sort((one, other) => other.length - one.length);
  const measured = groupBy(usages, ({ symbol }) => longestFirst.find((name) => covers(name, symbol)) ?? symbol);
  return [...new Set([...declared.keys(), ...measured.keys()])].map((symbol) => ({
    symbol,
    rows: declared.get(symbol) ?? [],
    usages: measured.get(symbol) ?? [],
  }));
}

/** One size that covers all that a symbol was seen to hold. Its entries are those of its largest part. */
export function sizeOf(usages: readonly Usage[]): { entries: number; bits: number } {
  const total = (usage: Usage): number => usage.entries * usage.bits;
  const [{ entries, bits }] = usages.toSorted((one, other) => total(other) - total(one));
  const all = usages.reduce((sum, usage) => sum + total(usage), 0);
  const widest = Math.max(bits, ...usages.map(({ elements }) => elements?.widest ?? 0));
  if (usages.every(({ entries: count }) => count === entries)) return { entries, bits: all / entries };
  return { entries: Math.ceil(all / widest), bits: widest };
}

export function describeUndeclared({ symbol, usages }: Account, accounts: readonly Account[]): string {
  const { entries, bits } = sizeOf(usages);
  const unused = accounts.filter((account) => account.usages.length === 0).map((account) => account.symbol);
  const misspelt = unused.find((name) => didYouMean(name, [symbol]) !== '');
  const hints = [
    ...(misspelt ? [` Is ${JSON.stringify(misspelt)} in the manifest meant for it?`] : []),
    ...(usages.some(({ isEngine }) => isEngine) ? [' Random engines are free only up to 10 KiB a core.'] : []),
  ];
  return `"${symbol}" changes and is not declared: about ${number(entries)} x ${number(bits)} bits.${hints.join('')}`;
}

/** A map's count of its nodes, and a tree's colours, are there for the library and not for the policy. */
function bookkeepingBits(usages: readonly Usage[]): number {
  const nodes = usages.reduce((sum, { items }) => sum + (items?.areNodes ? items.count : 0), 0);
  return Math.min(nodes, seenBitsOf(usages.filter(({ items }) => !items)));
}

/** How the measurement contradicts the declaration, if it does. */
export function contradiction({ symbol, rows, usages, steers }: Account, config: Config): string | undefined {
  if (steers) return `"${symbol}" is declared as statistics, but the entry decides differently when it is reset.`;
  if (rows.length === 0 || usages.length === 0 || rows[0].kind === 'statistics') return undefined;
  if (rows[0].kind === 'constant') return `"${symbol}" is declared constant, but it changes.`;
  const ledger = ledgerOf(rows, config);
  const width = ledger.reduce((sum, { bits }) => sum + bits, 0);
  for (const { symbol: field, elements } of usages) {
    // More entries than elements means that several are packed into each.
    if (!elements || elements.widest <= width || ledger.some(({ entries }) => entries > elements.count)) continue;
    return `"${field}" is wider than declared: an element was seen to use ${elements.widest} bits, not ${width}.`;
  }
  const [seen, declared] = [seenBitsOf(usages), totalBits(ledger)];
  if (seen - bookkeepingBits(usages) <= declared) return undefined;
  return `"${symbol}" is larger than declared: it was seen to use ${number(seen)} bits, not ${number(declared)}.`;
}
