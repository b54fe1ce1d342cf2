import { InputError, messageOf } from '../../base/errors.ts';
import { admitPolicy } from '../../budget/admit.ts';
import type { Judgement } from '../../budget/verdict.ts';
import type { ReplayResult } from '../../llc/stream/replay.ts';
import type { StreamFile } from '../../llc/stream/stream-file.ts';
import { allBuiltIns } from '../../loaders/built-in/registry.ts';
import { lineUp } from '../../loaders/lineup.ts';
import { isBuiltIn, type PolicyRef } from '../../loaders/ref.ts';
import { resolvePolicy } from '../../loaders/resolve.ts';
import { expandSweep } from '../../loaders/spec.ts';
import type { Config } from '../../policy/config.ts';
import { withLlcStream } from '../../simulate/capture/open.ts';
import { type ReplayJob, replayPolicy } from '../../simulate/replay-policy.ts';
import {
  meansOf,
  type ScreenFailure,
  type ScreenReport,
  type ScreenRow,
  withScores,
} from '../../study/score/screening.ts';
import { findWorkloads, type ScreenedWorkload, type WorkloadOptions } from './workloads.ts';

export interface ScreenOptions extends WorkloadOptions {
  /** Built-ins, files, sweeps, or `all` for every built-in. LRU and Belady are always screened. */
  readonly policies?: readonly string[];
  /** Told what is about to be done. */
  onProgress?(step: 'recording' | 'replaying', workload: string): void;
  onWarning?(message: string): void;
  /** Takes what a user's policy prints. */
  onOutput?(text: string): void;
}

interface JudgedPolicy {
  readonly policy: PolicyRef;
  readonly judgement: Judgement;
}

const BASELINE = 'lru';
const BOUND = 'belady';

/** LRU, then each policy once, then Belady. */
async function resolvePolicies(specs: readonly string[]): Promise<PolicyRef[]> {
  const refs: PolicyRef[] = [];
  for (const spec of specs) {
    const names = spec === 'all' ? (await allBuiltIns()).map(({ definition }) => definition.name) : expandSweep(spec);
    for (const name of names) if (name !== BOUND) refs.push(await resolvePolicy(name));
  }
  return lineUp(await resolvePolicy(BASELINE), [...refs, await resolvePolicy(BOUND)]);
}

class Screening {
  readonly failures: ScreenFailure[] = [];
  private readonly lineup: JudgedPolicy[] = [];

  constructor(private readonly options: ScreenOptions) {}

  async enter(policy: PolicyRef, config: Config): Promise<void> {
    // That a built-in is outside the rules shows in its row, and `all` has many.
    const options = { allowOverBudget: true, onWarning: isBuiltIn(policy) ? undefined : this.options.onWarning };
    const judgement = await this.attempt(policy, null, () => admitPolicy(policy, config, options));
    if (judgement) this.lineup.push({ policy, judgement });
  }

  async screen(workload: ScreenedWorkload, stream: StreamFile): Promise<ScreenRow[]> {
    const { instructions, wrappedCores } = stream.index;
    for (const trace of new Set(wrappedCores.map((core) => workload.traces[core]))) {
      this.options.onWarning?.(`${trace} is shorter than the run, so it starts again at its end.`);
    }
    this.options.onProgress?.('replaying', workload.label);
    const rows = [];
    for (const { policy, judgement } of this.lineup) {
      const result = await this.attempt(policy, workload.label, () => this.replay({ workload, policy }, stream));
      if (!result) continue;
      // The judge sizes a policy for lines of 64 bytes, and a C++ entry has no ledger.
      const bits = policy.kind === 'c++' ? (judgement.bits ?? Infinity) : result.bits;
      rows.push({
        workload: workload.label,
        policy: policy.label,
        verdict: judgement.verdict,
        needs: judgement.needs,
        ...result,
        bits: Number.isFinite(bits) ? bits : null,
        demandMpki: (1000 * result.demandMisses) / instructions,
      });
    }
    return withScores(rows);
  }

  private async replay(job: ReplayJob, stream: StreamFile): Promise<ReplayResult> {
    if (isBuiltIn(job.policy)) return replayPolicy(job, stream);
    const { inChildProcess } = await import('../../base/child/in-child.ts');
    return inChildProcess(new URL('../../simulate/replay-policy.js', import.meta.url), 'replayJob', job, {
      subject: `policy ${job.policy.label}`,
      onOutput: this.options.onOutput,
    });
  }

  /** A policy's failure is its own, unless the others are scored against it or an input is at fault. */
  private async attempt<Result>(
    policy: PolicyRef,
    workload: string | null,
    work: () => Promise<Result>,
  ): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof InputError || [BASELINE, BOUND].includes(policy.label)) throw error;
      this.failures.push({ policy: policy.label, workload, cause: messageOf(error) });
      return undefined;
    }
  }
}

/**
 * Captures each workload's requests once, and replays them untimed through every policy, over budget or not.
 * A policy that fails does not make it throw: it is in the report's `failures`.
 */
export async function screen(options: ScreenOptions): Promise<ScreenReport> {
  const workloads = await findWorkloads(options);
  const [{ config, warmup, instructions }] = workloads;
  const screening = new Screening(options);
  for (const policy of await resolvePolicies(options.policies ?? [])) await screening.enter(policy, config);
  const rows: ScreenRow[] = [];
  for (const workload of workloads) {
    const onCapture = (): void => options.onProgress?.('recording', workload.label);
    rows.push(...(await withLlcStream(workload, (stream) => screening.screen(workload, stream), onCapture)));
  }
  const means = meansOf(rows, workloads.length);
  return { version: 1, config: config.name, warmup, instructions, rows, means, failures: screening.failures };
}
