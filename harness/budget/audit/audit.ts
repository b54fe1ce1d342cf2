import { Memo } from '../../base/memo.ts';
import { packagePath } from '../../base/paths.ts';
import { digestCompiled } from '../../loaders/digest.ts';
import type { JudgeOptions } from '../judge.ts';
import type { Subject } from './trial.ts';

/** A pass is remembered under the policy, the config and the audit's own code. A failure is found anew each time. */
function passMemo(policyDigest: string, subject: Subject): Memo<true> {
  const code = ['trial', 'stream', 'guest'].map((name) => packagePath('dist/harness/budget/audit', `${name}.js`));
  return new Memo('audits', [policyDigest, subject.config, code.map(digestCompiled)]);
}

/** The first sign that the ledger is not all of the policy's state or that it breaks a rule; undefined if none. */
export async function auditPolicy(
  subject: Subject,
  policyDigest: string,
  options: JudgeOptions,
): Promise<string | undefined> {
  const passed = passMemo(policyDigest, subject);
  if (options.thorough || !passed.read()) {
    const { syntheticStream } = await import('./stream.ts');
    const { findFault } = await import('./trial.ts');
    const fault = await findFault(subject, syntheticStream(subject.config));
    if (fault) return fault;
    await passed.write(true);
  }
  return options.traces?.length ? findFaultOnTraces(subject, options.traces) : undefined;
}

async function findFaultOnTraces(subject: Subject, traces: readonly string[]): Promise<string | undefined> {
  const { traceStreams } = await import('./trace-streams.ts');
  const { findFault } = await import('./trial.ts');
  for await (const stream of traceStreams(traces, subject.config)) {
    const fault = await findFault(subject, stream);
    if (fault) return fault;
  }
  return undefined;
}
