import type { Contender, FailureRow, MixRow, RunRow, Scores, SpeedupRow, SummaryRow } from '../study/score/scores.ts';
import { type Column, decimal, formatCsv, text } from './csv.ts';
import { COUNT_COLUMNS, OPTIONAL_COLUMNS } from './csv-counts.ts';

const CONFIG: Column<Contender> = ['config', (row) => text(row.config)];
const POLICY: Column<Contender> = ['policy', (row) => text(row.policy)];
const VERDICT: Column<Contender> = ['verdict', (row) => row.verdict];

const RUN_COLUMNS: Column<RunRow>[] = [
  CONFIG,
  POLICY,
  ['workload', (row) => text(row.workload)],
  ['core', (row) => row.core],
  ['trace', (row) => text(row.trace)],
  ...COUNT_COLUMNS,
  ['seed', (row) => row.seed],
  VERDICT,
  ...OPTIONAL_COLUMNS,
];

const SPEEDUP_COLUMNS: Column<SpeedupRow>[] = [
  CONFIG,
  POLICY,
  ['trace', (row) => text(row.trace)],
  ['ipc', (row) => decimal(row.ipc)],
  ['speedup', (row) => decimal(row.speedup)],
  ['demand_mpki', (row) => decimal(row.demandMpki)],
  ['mpki_reduction', (row) => decimal(row.mpkiReduction)],
  VERDICT,
];

/** With columns for at least the kit's four cores, so that the header is the same in most experiments. */
function mixColumns({ summary }: Scores): Column<MixRow>[] {
  const cores = summary.reduce((most, row) => Math.max(most, row.cores), 4);
  const coreColumns = (core: number): Column<MixRow>[] => [
    [`shared_ipc_${core}`, (row) => decimal(row.cores[core]?.sharedIpc)],
    [`alone_ipc_${core}`, (row) => decimal(row.cores[core]?.aloneIpc)],
  ];
  return [
    CONFIG,
    ['mix', (row) => text(row.mix)],
    POLICY,
    ['weighted_speedup', (row) => decimal(row.weightedSpeedup)],
    ['normalized_weighted_speedup', (row) => decimal(row.normalizedWeightedSpeedup)],
    ['harmonic_speedup', (row) => decimal(row.harmonicSpeedup)],
    ['worst_slowdown', (row) => decimal(row.worstSlowdown)],
    ...Array.from({ length: cores }, (_, core) => coreColumns(core)).flat(),
    VERDICT,
  ];
}

const SUMMARY_COLUMNS: Column<SummaryRow>[] = [
  CONFIG,
  POLICY,
  ['geomean', (row) => decimal(row.geomean)],
  ['ci_low', (row) => decimal(row.interval?.low)],
  ['ci_high', (row) => decimal(row.interval?.high)],
  ['workloads', (row) => row.workloads],
  ['failed_runs', (row) => row.failedRuns],
  ['storage_bits', (row) => (row.storageBits === Infinity ? 'unbounded' : (row.storageBits ?? ''))],
  ['budget_bits', (row) => row.budgetBits],
  VERDICT,
];

const FAILURE_COLUMNS: Column<FailureRow>[] = [
  CONFIG,
  POLICY,
  ['workload', (row) => text(row.workload)],
  ['cause', (row) => text(row.cause)],
  VERDICT,
];

/** By file name, what makes each CSV. Undefined means that the file is not written. */
export const CSV_FILES: Readonly<Record<string, (scores: Scores) => string | undefined>> = {
  'runs.csv': ({ runs }) => formatCsv(RUN_COLUMNS, runs),
  'speedup.csv': ({ speedups }) => formatCsv(SPEEDUP_COLUMNS, speedups),
  'weighted-speedup.csv': (scores) => formatCsv(mixColumns(scores), scores.mixes),
  'summary.csv': ({ summary }) => formatCsv(SUMMARY_COLUMNS, summary),
  'failures.csv': ({ failures }) => (failures.length > 0 ? formatCsv(FAILURE_COLUMNS, failures) : undefined),
};
