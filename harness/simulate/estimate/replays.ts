// What the processes of a screening do.
import { InputError, messageOf } from '../../base/errors.ts';
import { replay } from '../../llc/stream/replay.ts';
import type { LlcStream } from '../../llc/stream/stream.ts';
import type { StreamFile } from '../../llc/stream/stream-file.ts';
import { loadPolicy } from '../../loaders/load.ts';
import type { PolicyRef } from '../../loaders/ref.ts';
import type { MachineEvent } from '../../machines/result.ts';
import { type StreamWorkload, streamName, withLlcStream } from '../capture/open.ts';
import { seedOf } from '../workload.ts';
import { type Calibration, calibrationMemo } from './calibration.ts';
import { type ScreenedResult, screenedResult } from './result.ts';
import { RoughMachine } from './rough/rough-machine.ts';

export interface Replay {
  readonly policy: PolicyRef;
  /** For a profile pass. By default it trains on the workload itself. */
  readonly training?: readonly string[];
}

export type PreparationEvent = MachineEvent | { readonly kind: 'capture' };
export type ReplayOutcome = { readonly result: ScreenedResult } | { readonly cause: string };

/** Makes the workload's stream and its calibration, as far as those are not kept. A small cache has no calibration. */
export function prepare(
  { workload, noCache }: { readonly workload: StreamWorkload; readonly noCache?: boolean },
  emit: (event: PreparationEvent) => void,
): Promise<Calibration[]> {
  const observer = (event: MachineEvent): void => void (event.kind === 'heartbeat' && emit(event));
  const calibrated = async (stream: StreamFile): Promise<Calibration[]> => {
    const { baseline } = stream.index;
    if (!baseline) return [];
    const { calibrate } = await import('./calibrate.ts');
    return calibrationMemo(await streamName(workload)).recall(
      () => calibrate(stream, baseline),
      () => !noCache,
    );
  };
  return withLlcStream(workload, calibrated, { onCapture: () => emit({ kind: 'capture' }), observer });
}

export interface ReplayOrders {
  readonly workload: StreamWorkload;
  readonly calibrations: readonly Calibration[];
  readonly replays: readonly Replay[];
}

/** Emits an outcome for each replay, in order. */
export function replayEach(orders: ReplayOrders, emit: (outcome: ReplayOutcome) => void): Promise<void> {
  return withLlcStream(orders.workload, async (stream) => {
    for (const wanted of orders.replays) {
      try {
        emit({ result: await replayOne(orders, wanted, stream) });
      } catch (error) {
        if (error instanceof InputError) throw error;
        emit({ cause: messageOf(error) });
      }
    }
  });
}

async function replayOne(
  { workload, calibrations }: ReplayOrders,
  wanted: Replay,
  stream: StreamFile,
): Promise<ScreenedResult> {
  const seed = seedOf(workload);
  const { definition } = await loadPolicy(wanted.policy, { ...workload, seed, lineBytes: stream.lineBytes });
  const { baseline } = stream.index;
  const paces = calibrations.map((calibration) => calibration.paces);
  const listener = baseline && new RoughMachine(workload.config, baseline.windowEnds, paces);
  const play = (training?: LlcStream): ScreenedResult => {
    const replayed = replay(stream, definition, { params: wanted.policy.params, seed, training, listener });
    const cycles = listener?.finish().map((core, id) => core.cycles * calibrations[id].scale);
    return screenedResult({ seed, facts: stream.index, replayed, cycles });
  };
  return wanted.training ? withLlcStream({ ...workload, traces: wanted.training }, play) : play();
}
