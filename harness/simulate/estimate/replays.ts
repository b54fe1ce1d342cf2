// What the processes of a screening do.
import { InputError, messageOf } from '../../base/errors.ts';
import { Memo } from '../../base/memo.ts';
import { replay } from '../../llc/stream/replay.ts';
import type { LlcStream } from '../../llc/stream/stream.ts';
import type { StreamFile } from '../../llc/stream/stream-file.ts';
import { loadPolicy } from '../../loaders/load.ts';
import type { PolicyRef } from '../../loaders/ref.ts';
import type { MachineEvent } from '../../machines/result.ts';
import { type StreamWorkload, streamName, withLlcStream } from '../capture/open.ts';
import { seedOf } from '../workload.ts';
import { type Pricing, pricingMemo } from './pricing.ts';
import { probe } from './probe.ts';
import { type ScreenedResult, screenedResult } from './result.ts';
import { RoughMachine } from './rough/rough-machine.ts';

export interface Replay {
  readonly policy: PolicyRef;
  /** For a profile pass. By default it trains on the workload itself. */
  readonly training?: readonly string[];
}

export type PreparationEvent = MachineEvent | { readonly kind: 'capture' };
export type ReplayOutcome = { readonly result: ScreenedResult } | { readonly cause: string };

/** Makes the workload's stream and prices its misses, as far as those are not kept. A small cache has no prices. */
export function prepare(
  { workload, noCache }: { readonly workload: StreamWorkload; readonly noCache?: boolean },
  emit: (event: PreparationEvent) => void,
): Promise<Pricing[]> {
  const observer = (event: MachineEvent): void => void (event.kind === 'heartbeat' && emit(event));
  const price = async (stream: StreamFile): Promise<Pricing[]> => {
    const { baseline } = stream.index;
    if (!baseline) return [];
    const { calibrate, timeProbe } = await import('./calibrate.ts');
    const name = await streamName(workload);
    const holds = (): boolean => !noCache;
    // The probe's run is kept apart, since it outlasts a change to the way that prices are fitted.
    const probeRun = new Memo<number[][]>('estimates', [probe.name, probe.version, name]);
    const fit = async (): Promise<Pricing[]> =>
      calibrate(stream, baseline, await probeRun.recall(() => timeProbe(workload, observer), holds));
    return pricingMemo(name).recall(fit, holds);
  };
  return withLlcStream(workload, price, { onCapture: () => emit({ kind: 'capture' }), observer });
}

export interface ReplayOrders {
  readonly workload: StreamWorkload;
  readonly pricings: readonly Pricing[];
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
  { workload, pricings }: ReplayOrders,
  wanted: Replay,
  stream: StreamFile,
): Promise<ScreenedResult> {
  const seed = seedOf(workload);
  const { definition } = await loadPolicy(wanted.policy, { ...workload, seed, lineBytes: stream.lineBytes });
  const { baseline } = stream.index;
  const paces = pricings.map((pricing) => pricing.paces);
  const listener = baseline && new RoughMachine(workload.config, baseline, paces);
  const play = (training?: LlcStream): ScreenedResult => {
    const replayed = replay(stream, definition, { params: wanted.policy.params, seed, training, listener });
    return screenedResult({ seed, facts: stream.index, replayed, costs: listener?.finish(), pricings });
  };
  return wanted.training ? withLlcStream({ ...workload, traces: wanted.training }, play) : play();
}
