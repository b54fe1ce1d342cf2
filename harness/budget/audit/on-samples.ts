import type { PolicyRef } from '../../loaders/ref.ts';
import type { Config } from '../../policy/config.ts';
import type { LedgerRow } from '../../policy/ledger.ts';
import type { Sample } from '../samples.ts';
import { loadCandidate } from './candidate.ts';
import { streamsOf } from './trace-streams.ts';
import { findFault } from './trial.ts';

export interface SampleAudit {
  readonly ref: PolicyRef;
  readonly config: Config;
  readonly ledger: readonly LedgerRow[];
  readonly samples: readonly Sample[];
}

/** The first fault on any of the samples. It is for a child process, so that several can run side by side. */
export async function findFaultOnSamples({ ref, config, ledger, samples }: SampleAudit): Promise<string | undefined> {
  const subject = { ...(await loadCandidate(ref)), params: ref.params, config, ledger };
  for await (const stream of streamsOf(samples, config)) {
    const fault = await findFault(subject, stream);
    if (fault) return fault;
  }
  return undefined;
}
