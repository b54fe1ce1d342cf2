import { groupBy } from '../base/group-by.ts';
import { describeMark } from '../budget/conduct.ts';
import type { BudgetReport, ConfigBudget } from '../budget/report.ts';
import { VERDICTS } from '../budget/verdict.ts';
import { formatTable } from './table.ts';

function count(value: number): string {
  return Number.isFinite(value) ? value.toLocaleString('en-US') : 'unbounded';
}

function kibibytes(bits: number): number {
  return Number((bits / 8192).toFixed(2));
}

function formatLedger({ tables, budgetBits }: ConfigBudget, used: number): string {
  const amount = (bits: number): string[] => {
    const share = (100 * bits) / budgetBits;
    return [count(bits), Number.isFinite(share) ? `${share.toFixed(1)}%` : ''];
  };
  const rows = [
    ...tables.map(({ name, entries, bits, totalBits }) => [name, count(entries), count(bits), ...amount(totalBits)]),
    ['total', '', '', ...amount(used)],
    [used <= budgetBits ? 'left' : 'over by', '', '', ...amount(Math.abs(budgetBits - used))],
  ];
  return formatTable(['table', 'entries', 'x bits', '= bits', 'of budget'], rows);
}

function formatConfig(policy: string, budget: ConfigBudget): string {
  const { config, verdict, bits, budgetBits, findings, marks = [] } = budget;
  const size = bits === null || bits === Infinity ? '' : `${kibibytes(bits)} KiB of `;
  const heading = `${policy} on ${config}: ${verdict} (${size}a budget of ${kibibytes(budgetBits)} KiB)`;
  return [
    heading,
    ...(bits === null ? [] : [formatLedger(budget, bits)]),
    ...findings,
    ...marks.map(describeMark),
  ].join('\n');
}

/** The worst verdict, and where it holds if that is not everywhere. */
function formatVerdict({ verdict, configs }: BudgetReport): string {
  const groups = [...groupBy(configs, (budget) => budget.verdict)];
  if (groups.length === 1) return `verdict: ${verdict}`;
  const parts = groups
    .toSorted(([one], [other]) => VERDICTS.indexOf(other) - VERDICTS.indexOf(one))
    .map(([each, budgets]) => `${each} on ${budgets.map(({ config }) => config).join(', ')}`);
  return `verdict: ${parts.join('; ')}`;
}

/** Each config's ledger and findings, then the verdict, for a terminal. */
export function formatBudget(report: BudgetReport): string {
  const { policy, configs, manifest } = report;
  const drafted = manifest ? [`Drafted ${manifest}. Check each row against the source, then run this again.`] : [];
  return [...configs.map((budget) => formatConfig(policy, budget)), ...drafted, formatVerdict(report)].join('\n\n');
}
