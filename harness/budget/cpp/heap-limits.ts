// A run may be far longer than a measurement, so the rows are turned into sizes that its end is checked against.
import { UNCHECKED_BYTES } from '../../loaders/cpp/inspect/conduct.ts';
import type { StateRow } from '../../loaders/cpp/manifest.ts';
import type { Config } from '../../policy/config.ts';
import { totalBits } from '../../policy/ledger.ts';
import type { Variable } from '../measure/probe.ts';
import type { Measurement } from '../measure/trial.ts';
import { seenBitsOf, type Usage } from '../measure/usage.ts';
import type { HeapLimit } from '../verdict.ts';
import { type Account, accountsOf, contradiction, covers, ledgerOf } from './accounts.ts';

/** A run's items need not be quite as wide as the measured ones. */
const TOLERANCE = 1.1;
/** Where no item was seen, one of this size is taken to hold at least a bit. */
const BYTES_PER_UNSEEN_BIT = 64;
const GROWTH_STEP = 1.02;

/** Each doubling of a map lets one more bit of its keys index it. */
function bitsWhenGrown({ seenBits, bits, items }: Usage, growth: number): number {
  if (!items) return seenBits;
  return growth * (items.areNodes ? items.count * Math.max(1, bits - Math.ceil(Math.log2(growth))) : seenBits);
}

/** How many times over a symbol's containers could hold what they did, within its rows. */
function growthOf(account: Account, config: Config): number {
  const ledger = ledgerOf(account.rows, config);
  const { usages } = account;
  if (contradiction(account, config)) {
    // A claim excuses the width of the items, but not their number.
    const count = usages.reduce((sum, { items }) => sum + (items?.count ?? 0), 0);
    return Math.max(1, ...ledger.map(({ entries }) => entries / count));
  }
  const bitsAt = (growth: number): number => usages.reduce((sum, usage) => sum + bitsWhenGrown(usage, growth), 0);
  let growth = 1;
  while (bitsAt(growth) < totalBits(ledger)) growth *= GROWTH_STEP;
  return growth;
}

/** The bytes that a symbol may hold beyond those that it was seen to. */
function roomOf(account: Account, config: Config): number {
  const { rows, usages } = account;
  if (rows[0]?.kind === 'statistics') return usages.some(({ items }) => items) || usages.length === 0 ? Infinity : 0;
  const bytes = usages.reduce((sum, { items }) => sum + (items?.bytes ?? 0), 0);
  if (bytes > 0) return bytes * (growthOf(account, config) - 1);
  return BYTES_PER_UNSEEN_BIT * Math.max(0, totalBits(ledgerOf(rows, config)) - seenBitsOf(usages));
}

function limitOf(variable: Variable, rows: readonly StateRow[], measured: Measurement, config: Config): number {
  const isOwn = (symbol: string): boolean => covers(variable.name, symbol);
  const seen = measured.heldBytes.reduce((sum, [field, bytes]) => sum + (isOwn(field) ? bytes : 0), 0);
  const accounts = accountsOf(rows, measured.usages).filter(({ symbol }) => isOwn(symbol));
  const room = accounts.reduce((sum, account) => sum + roomOf(account, config), 0);
  return Math.ceil(TOLERANCE * (seen + room)) + UNCHECKED_BYTES;
}

/** For each variable, the most heap that any of the measurements lets it end a run with. */
export function heapLimits(
  variables: readonly Variable[],
  rows: readonly StateRow[],
  measurements: readonly Measurement[],
  config: Config,
): HeapLimit[] {
  return variables.flatMap((variable) => {
    const { name: symbol, linkerName } = variable;
    const limits = measurements.map((measured) => limitOf(variable, rows, measured, config));
    // A measurement that met none of its items knows least about their size.
    const hasItems = ({ usages }: Measurement): boolean =>
      usages.some((usage) => usage.items && covers(symbol, usage.symbol));
    const informed = limits.filter((_, index) => hasItems(measurements[index]));
    const mostBytes = Math.max(...(informed.length > 0 ? informed : limits));
    return linkerName && Number.isFinite(mostBytes) ? [{ linkerName, symbol, mostBytes }] : [];
  });
}
