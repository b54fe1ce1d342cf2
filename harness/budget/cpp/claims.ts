import { groupBy } from '../../base/group-by.ts';
import { didYouMean } from '../../base/input/suggest.ts';
import { entriesOn, type StateRow } from '../../loaders/cpp/manifest.ts';
import type { Config } from '../../policy/config.ts';
import { type LedgerRow, totalBits } from '../../policy/ledger.ts';
import { seenBitsOf, type Usage } from '../measure/usage.ts';

/** What a manifest says about one symbol, beside what was measured. */
export interface Claim {
  readonly symbol: string;
  /** Empty if the symbol is undeclared. */
  readonly rows: readonly StateRow[];
  readonly usages: readonly Usage[];
  /** It is declared as statistics, but decisions depend on it. */
  readonly steers?: boolean;
}

const number = (value: number): string => value.toLocaleString('en-US');

export function ledgerOf(rows: readonly StateRow[], config: Config): LedgerRow[] {
  return rows.flatMap((row) =>
    row.kind ? [] : [{ name: row.symbol, entries: entriesOn(config, row), bits: row.bits }],
  );
}

/** A declared symbol covers itself and those of its fields that are not declared apart. */
export function claimsOf(rows: readonly StateRow[], usages: readonly Usage[]): Claim[] {
  const declared = groupBy(rows, ({ symbol }) => symbol);
  const longestFirst = [...declared.keys()].sort((one, other) => other.length - one.length);
  const measured = groupBy(
    usages,
    ({ symbol }) => longestFirst.find((name) => symbol === name || symbol.startsWith(`${name}.`)) ?? symbol,
  );
  return [...new Set([...declared.keys(), ...measured.keys()])].map((symbol) => ({
    symbol,
    rows: declared.get(symbol) ?? [],
    usages: measured.get(symbol) ?? [],
  }));
}

/** One size that covers all that a symbol was seen to hold. */
export function sizeOf(usages: readonly Pick<Usage, 'entries' | 'bits'>[]): { entries: number; bits: number } {
  const entries = Math.max(...usages.map((usage) => usage.entries));
  return { entries, bits: Math.ceil(usages.reduce((sum, usage) => sum + usage.entries * usage.bits, 0) / entries) };
}

export function describeUndeclared({ symbol, usages }: Claim, claims: readonly Claim[]): string {
  const { entries, bits } = sizeOf(usages);
  const idle = claims.filter((claim) => claim.usages.length === 0).map((claim) => claim.symbol);
  const misspelt = idle.find((name) => didYouMean(name, [symbol]) !== '');
  const hint = misspelt ? ` Is ${JSON.stringify(misspelt)} in the manifest meant for it?` : '';
  return `"${symbol}" changes and is not declared: about ${number(entries)} x ${number(bits)} bits.${hint}`;
}

/** How the measurement contradicts the declaration, if it does. */
export function contradiction({ symbol, rows, usages, steers }: Claim, config: Config): string | undefined {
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
  if (seen <= declared) return undefined;
  return `"${symbol}" is larger than declared: it was seen to use ${number(seen)} bits, not ${number(declared)}.`;
}
