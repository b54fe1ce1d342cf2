import { groupBy } from '../../base/group-by.ts';
import type { StateRow } from '../../loaders/cpp/manifest.ts';
import type { Config } from '../../policy/config.ts';
import { totalBits } from '../../policy/ledger.ts';
import type { Measurement } from '../measure/trial.ts';
import { seenBitsOf } from '../measure/usage.ts';
import type { Claim, Verdict } from '../verdict.ts';
import { type Account, accountsOf, contradiction, describeUndeclared, ledgerOf, reasonOf } from './accounts.ts';

export type Finding = readonly [verdict: Verdict, sentence: string];

const HOW_TO_CLAIM = 'If hardware would need less, as for a pc that is only ever hashed, give that row a "reason".';

/** For each symbol, the account from the measurement that tells most against it. */
export function worstAccounts(
  rows: readonly StateRow[],
  measurements: readonly Measurement[],
  config: Config,
): Account[] {
  const all = measurements.flatMap(({ usages, steering, idle }) =>
    accountsOf(rows, usages).map((account) => ({
      ...account,
      steers: steering.includes(account.symbol),
      isIdle: idle.includes(account.symbol),
    })),
  );
  const blame = (account: Account): number => (contradiction(account, config) ? 2 : 0) + (account.isIdle ? 0 : 1);
  return [...groupBy(all, ({ symbol }) => symbol).values()].map(
    (versions) =>
      versions.sort((one, other) => blame(other) - blame(one) || seenBitsOf(other.usages) - seenBitsOf(one.usages))[0],
  );
}

/** The rows that store more than they pay for, and say why. */
export function claimsOf(accounts: readonly Account[], config: Config): Claim[] {
  return accounts.flatMap((account) => {
    const { symbol, rows, usages } = account;
    const reason = reasonOf(rows);
    if (!reason || !contradiction(account, config)) return [];
    return [{ symbol, bits: totalBits(ledgerOf(rows, config)), storedBits: seenBitsOf(usages), reason }];
  });
}

function describeClaim({ symbol, bits, storedBits, reason }: Claim): string {
  const [paid, stored] = [bits, storedBits].map((count) => count.toLocaleString('en-US'));
  return `"${symbol}" stores ${stored} bits and pays for ${paid}. Its claim: ${JSON.stringify(reason)}`;
}

export function findingsOf(accounts: readonly Account[], config: Config): Finding[] {
  const broken = accounts.filter((account) => !reasonOf(account.rows) && contradiction(account, config));
  const sentences = broken.map((account) => contradiction(account, config) as string);
  if (broken.some(({ rows }) => !rows[0].kind)) sentences.push(HOW_TO_CLAIM);
  const missing = accounts.filter(({ rows }) => rows.length === 0);
  return [
    ...sentences.map((sentence): Finding => ['breaks the rules', sentence]),
    ...missing.map((account): Finding => ['undeclared', describeUndeclared(account, accounts)]),
    ...claimsOf(accounts, config).map((claim): Finding => ['claimed', describeClaim(claim)]),
  ];
}
