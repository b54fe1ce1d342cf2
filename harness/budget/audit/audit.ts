import { inChildProcess } from '../../base/child/in-child.ts';
import { Memo } from '../../base/memo.ts';
import { packagePath } from '../../base/paths.ts';
import { digestCompiled } from '../../loaders/digest.ts';
import type { PolicyRef } from '../../loaders/ref.ts';
import type { JudgeOptions } from '../judge.ts';
import { forEachGroup, keyOfSamples, type Sample, samplesFor } from '../samples.ts';
import type { SampleAudit } from './on-samples.ts';
import type { Subject } from './trial.ts';

/** A pass is remembered under the policy, the config, the stream and the audit's own code. A failure is found anew. */
function passMemo(ref: PolicyRef, subject: Subject, stream: unknown): Memo<true> {
  const code = ['trial', 'stream', 'guest'].map((name) => packagePath('dist/harness/budget/audit', `${name}.js`));
  return new Memo('audits', [ref.digest, subject.config, stream, code.map(digestCompiled)]);
}

async function findSyntheticFault(subject: Subject): Promise<string | undefined> {
  const { syntheticStream } = await import('./stream.ts');
  const { findFault } = await import('./trial.ts');
  return findFault(subject, syntheticStream(subject.config));
}

/** The first sign that the ledger is not all of the policy's state or that it breaks a rule; undefined if none. */
export async function auditPolicy(
  subject: Subject,
  ref: PolicyRef,
  options: JudgeOptions,
): Promise<string | undefined> {
  const { config, ledger } = subject;
  const unlessPassed = async (
    stream: unknown,
    find: () => Promise<string | undefined>,
  ): Promise<string | undefined> => {
    const passed = passMemo(ref, subject, stream);
    if (!options.thorough && passed.read()) return undefined;
    const found = await find();
    if (!found) await passed.write(true);
    return found;
  };
  let fault = await unlessPassed('synthetic', () => findSyntheticFault(subject));
  await forEachGroup(samplesFor(config, options), options, async (samples: readonly Sample[]) => {
    if (fault) return;
    const audit: SampleAudit = { ref, config, ledger, samples };
    const found = await unlessPassed(await keyOfSamples(samples), () =>
      inChildProcess(new URL('./on-samples.js', import.meta.url), 'findFaultOnSamples', audit, {
        subject: 'its audit',
      }),
    );
    fault ??= found;
  });
  return fault;
}
