import type { PcLoss } from '../study/score/screening.ts';
import { type Column, decimal, formatCsv, text } from './csv.ts';
import { percent } from './screening.ts';
import { formatTable } from './table.ts';

const COLUMNS: Column<PcLoss>[] = [
  ['config', (row) => text(row.config)],
  ['workload', (row) => text(row.workload)],
  ['policy', (row) => text(row.policy)],
  ['core', (row) => row.core],
  ['pc', (row) => row.pc],
  ['demands', (row) => row.demands],
  ['misses', (row) => row.misses],
  ['belady_misses', (row) => row.beladyMisses],
  ['lost', (row) => row.lost],
  ['share', (row) => decimal(row.share)],
];

export function pcLossesCsv(losses: readonly PcLoss[]): string {
  return formatCsv(COLUMNS, losses);
}

export function formatPcLosses(losses: readonly PcLoss[]): string {
  if (losses.length === 0) return 'No policy has more misses than Belady on any pc.';
  return formatTable(
    ['config', 'workload', 'policy', 'core', 'pc', 'demands', 'misses', "Belady's", 'lost', 'share'],
    losses.map(({ config, workload, policy, core, pc, demands, misses, beladyMisses, lost, share }) => [
      ...[config, workload, policy, core, pc],
      ...[demands, misses, beladyMisses, lost, percent(share)],
    ]),
  );
}
