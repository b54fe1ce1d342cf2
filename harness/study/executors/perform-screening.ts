import { existsSync } from 'node:fs';
import pLimit from 'p-limit';
import { inChildProcess } from '../../base/child/in-child.ts';
import { InputError, messageOf } from '../../base/errors.ts';
import { groupBy } from '../../base/group-by.ts';
import { isBuiltIn, type PolicyRef } from '../../loaders/ref.ts';
import { holdingStreams } from '../../simulate/capture/holding.ts';
import { keptStreamPath, type StreamWorkload, streamName } from '../../simulate/capture/open.ts';
import { type Calibration, calibrationMemo } from '../../simulate/estimate/calibration.ts';
import type { PreparationEvent, Replay, ReplayOutcome } from '../../simulate/estimate/replays.ts';
import type { RunResult } from '../../simulate/result.ts';
import { ResultStore } from '../store/store.ts';
import type { PerformOptions, Run } from './executor.ts';

const REPLAYS = new URL('../../simulate/estimate/replays.js', import.meta.url);

export interface KeyedReplay extends Replay {
  readonly key: string;
}

/** All the replays of one workload, which are carried out together so that its stream is made once. */
export interface Screening {
  readonly replays: readonly KeyedReplay[];
  /** The folder in which each result is stored as it comes. */
  readonly store: string;
  /** How many processes may replay at a time. */
  readonly lanes: number;
  readonly smallLineBytes?: number;
  readonly noCache?: boolean;
}

/** What a screening hands to its executor. The results themselves are in the screening's store. */
export interface ScreeningReceipt extends RunResult {
  /** Why each replay that has no result failed, by key. */
  readonly causes: Readonly<Record<string, string>>;
  /** The fault of a file that the user named, which stopped them all. */
  readonly inputFault?: string;
}

class ScreeningJob {
  readonly causes: Record<string, string> = {};
  private readonly store: ResultStore;

  constructor(
    private readonly workload: StreamWorkload,
    private readonly screening: Screening,
    private readonly options: PerformOptions,
    private readonly requireUnchanged: () => Promise<void>,
  ) {
    this.store = new ResultStore(screening.store);
  }

  async perform(): Promise<void> {
    const { lanes, replays } = this.screening;
    const missing = replays.filter(({ key }) => !this.store.read(key));
    if (missing.length === 0) return;
    const calibrations = await this.prepare();
    this.options.onStep?.('replaying');
    const limit = pLimit(lanes);
    const endings = await Promise.allSettled(
      shares(missing, lanes).map((share) => limit(() => this.replay(share, calibrations))),
    );
    for (const ending of endings) if (ending.status === 'rejected') throw ending.reason;
  }

  private async prepare(): Promise<Calibration[]> {
    const { workload, options } = this;
    const { noCache } = this.screening;
    const name = await streamName(workload);
    const kept = !noCache && existsSync(keptStreamPath(name) ?? '') && calibrationMemo(name).read();
    if (kept) return kept;
    const { signal, timeoutSeconds } = options;
    const onEvent = (event: PreparationEvent): void =>
      event.kind === 'capture' ? options.onStep?.('recording') : options.observer?.(event);
    return inChildProcess(REPLAYS, 'prepare', { workload, noCache }, { signal, timeoutSeconds, onEvent });
  }

  /** A crash fails the replay that was under way, and a new process takes the rest. */
  private async replay(replays: readonly KeyedReplay[], calibrations: readonly Calibration[]): Promise<void> {
    const { signal, timeoutSeconds, onOutput, spares } = this.options;
    const [{ policy }] = replays;
    const outcomes: ReplayOutcome[] = [];
    const orders = { workload: this.workload, calibrations, replays };
    const subject = isBuiltIn(policy) ? 'the replay' : `policy ${policy.label.split(':')[0]}`;
    try {
      const onEvent = (outcome: ReplayOutcome): void => void outcomes.push(outcome);
      const options = { subject, signal, timeoutSeconds, onOutput, onEvent };
      // C++ can damage its process in ways that show only at the end.
      if (spares && policy.kind !== 'c++') await spares.call(ownerOf(policy), [REPLAYS, 'replayEach', orders], options);
      else await inChildProcess(REPLAYS, 'replayEach', orders, options);
    } catch (error) {
      if (error instanceof InputError || signal?.aborted) throw error;
      if (outcomes.length < replays.length) outcomes.push({ cause: messageOf(error) });
    } finally {
      await this.keep(replays, outcomes);
    }
    if (outcomes.length < replays.length) await this.replay(replays.slice(outcomes.length), calibrations);
  }

  private async keep(replays: readonly KeyedReplay[], outcomes: readonly ReplayOutcome[]): Promise<void> {
    await this.requireUnchanged();
    for (const [index, outcome] of outcomes.entries()) {
      if ('cause' in outcome) this.causes[replays[index].key] = outcome.cause;
      else await this.store.write(replays[index].key, outcome.result);
    }
  }
}

/** The built-ins may share a process, and so may the settings of one file. */
const ownerOf = (policy: PolicyRef): string => (isBuiltIn(policy) ? '' : policy.source);

function shares(replays: readonly KeyedReplay[], lanes: number): KeyedReplay[][] {
  return [...groupBy(replays, ({ policy }) => ownerOf(policy)).values()].flatMap((group) => [
    ...groupBy(group, (replay) => String(group.indexOf(replay) % lanes)).values(),
  ]);
}

/** `requireUnchanged` throws if a trace is no longer what the keys stand for. */
export function performScreening(
  { request }: Run,
  screening: Screening,
  options: PerformOptions,
  requireUnchanged: () => Promise<void>,
): Promise<ScreeningReceipt> {
  const { policy: _policy, training: _training, ...workload } = request;
  return holdingStreams(async (holder) => {
    const held = { ...workload, smallLineBytes: screening.smallLineBytes, holder };
    const job = new ScreeningJob(held, screening, options, requireUnchanged);
    const receipt = { seed: 0, cores: [], totals: [], statistics: {}, causes: job.causes };
    try {
      await job.perform();
      return receipt;
    } catch (error) {
      if (error instanceof InputError) return { ...receipt, inputFault: error.message };
      throw error;
    }
  });
}
