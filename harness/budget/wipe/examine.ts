import type { StateRow } from '../../loaders/cpp/manifest.ts';
import type { Config } from '../../policy/config.ts';
import { totalBits } from '../../policy/ledger.ts';
import { type Account, accountsOf, contradiction, ledgerOf, reasonOf } from '../cpp/accounts.ts';
import type { Usage } from '../measure/usage.ts';
import type { Range } from '../measure/watcher.ts';
import type { Prover } from './prover.ts';

export interface Examination {
  readonly usages: readonly Usage[];
  /** The symbols that are declared as statistics, but that decisions depend on. */
  readonly steering: readonly string[];
  /** In a draft, the symbols with no row that no decision depends on. */
  readonly idle: readonly string[];
  /** The rules that the entry breaks whatever its manifest says, a sentence each. */
  readonly faults: readonly string[];
}

interface Subject {
  readonly rows: readonly StateRow[];
  readonly config: Config;
  readonly isDrafting: boolean;
  /** The statistics of the ledger's header. */
  readonly counters: readonly { readonly name: string; readonly range: Range }[];
}

const UNREPEATABLE =
  'Two runs on the same accesses decide differently: look for a file that it reads, or a wild pointer.';

const symbolsOf = ({ usages }: Account): string[] => [...new Set(usages.map(({ symbol }) => symbol))];

/** Undefined if the entry does not even agree with itself. */
function findSteering(
  prover: Prover,
  accounts: readonly Account[],
  { counters }: Subject,
): Pick<Examination, 'steering' | 'faults'> | undefined {
  const statistics = accounts.filter(({ rows, usages }) => rows[0]?.kind === 'statistics' && usages.length > 0);
  const ranges = counters.map(({ range }) => range);
  if (prover.isIdle(statistics.flatMap(symbolsOf), ranges)) return { steering: [], faults: [] };
  if (statistics.length + counters.length === 0 || !prover.isIdle([])) return undefined;
  return {
    steering: statistics.filter((account) => !prover.isIdle(symbolsOf(account))).map(({ symbol }) => symbol),
    faults: counters
      .filter(({ range }) => !prover.isIdle([], [range]))
      .map(({ name }) => `"${name}" is a statistic, but the entry decides differently when it is reset.`),
  };
}

/** Proves each row that is smaller than what its symbol stores, unless it gives a reason why that cannot be done. */
function proveRows(prover: Prover, accounts: readonly Account[], config: Config): void {
  for (const account of accounts) {
    const { rows } = account;
    if (rows.length === 0 || rows[0].kind || reasonOf(rows) || !contradiction(account, config)) continue;
    const fits = (usages: readonly Usage[]): boolean => !contradiction({ ...account, usages }, config);
    prover.prove(symbolsOf(account), totalBits(ledgerOf(rows, config)), fits);
  }
}

/** Wipes whatever the manifest does not pay for, to see whether any decision reads it. */
export function examine(prover: Prover, subject: Subject): Examination {
  const { rows, config, isDrafting } = subject;
  const stored = prover.usages();
  const accounts = accountsOf(rows, stored);
  const found = findSteering(prover, accounts, subject);
  if (!found) return { usages: stored, steering: [], idle: [], faults: [UNREPEATABLE] };
  proveRows(prover, accounts, config);
  if (!isDrafting) return { ...found, usages: prover.usages(), idle: [] };

  const unlisted = accounts.filter((account) => account.rows.length === 0).map(({ symbol }) => symbol);
  const idle = unlisted.filter((symbol) => prover.isIdle([symbol]));
  const steering = accounts.filter(({ symbol }) => found.steering.includes(symbol)).flatMap(symbolsOf);
  prover.trim([...unlisted.filter((symbol) => !idle.includes(symbol)), ...steering]);
  return { ...found, usages: prover.usages(), idle };
}
