import { hex } from '../../base/hex.ts';
import type { LlcRequest } from '../../llc/llc-request.ts';
import { replay } from '../../llc/stream/replay.ts';
import type { LlcStream } from '../../llc/stream/stream.ts';
import { loadPolicy } from '../../loaders/load.ts';
import { isDemand } from '../../policy/access.ts';
import { type StreamWorkload, withLlcStream } from '../capture/open.ts';
import { seedOf } from '../workload.ts';
import type { Replay } from './replays.ts';

/** The measured loads and RFOs of one instruction of one core. */
export interface PcMisses {
  readonly core: number;
  /** In hexadecimal, since a pc has 64 bits. */
  readonly pc: string;
  demands: number;
  misses: number;
}

class PcTally {
  /** In the order of their first demands, which is the same under every policy. */
  readonly rows: PcMisses[] = [];
  /** By core and the pc's high half, then by its low half. */
  private readonly index = new Map<number, Map<number, PcMisses>>();

  readonly observe = (request: LlcRequest, hit: boolean, isMeasured: boolean): void => {
    if (!isMeasured || !isDemand(request.type)) return;
    const row = this.rowOf(request);
    row.demands++;
    if (!hit) row.misses++;
  };

  private rowOf({ core, pcHigh, pcLow }: LlcRequest): PcMisses {
    const region = pcHigh * 256 + core;
    const rows = this.index.get(region) ?? new Map<number, PcMisses>();
    let row = rows.get(pcLow);
    if (!row) {
      row = { core, pc: hex(pcHigh, pcLow), demands: 0, misses: 0 };
      this.index.set(region, rows.set(pcLow, row));
      this.rows.push(row);
    }
    return row;
  }
}

/** For a child process: replays the workload's stream through a policy, and counts by pc. */
export async function missesByPc({
  workload,
  policy,
  training,
}: Replay & { workload: StreamWorkload }): Promise<PcMisses[]> {
  const seed = seedOf(workload);
  const { definition } = await loadPolicy(policy, { config: workload.config, seed });
  const { rows, observe } = new PcTally();
  await withLlcStream(workload, (stream) => {
    const play = (trainOn?: LlcStream): unknown =>
      replay(stream, definition, { params: policy.params, seed, training: trainOn, observe });
    return training ? withLlcStream({ ...workload, traces: training }, play) : play();
  });
  return rows;
}
