import { needsFuture } from '../policy/capabilities.ts';
import type { PolicyDefinition } from '../policy/contract.ts';
import type { RunRequest } from '../run/request.ts';
import { MatchedFuture } from './matched-future.ts';
import { withRecording } from './recording/open.ts';
import { profileOf } from './replay.ts';

/** The policy with its profile or its future bound in, ready to be built for this one timed run. */
export async function prepareCapabilities(
  definition: PolicyDefinition,
  request: RunRequest,
): Promise<PolicyDefinition> {
  if (needsFuture(definition)) {
    const matched = await withRecording(request, (recording) => new MatchedFuture(recording));
    return {
      ...definition,
      build: (context) => matched.guide(definition.build({ ...context, future: matched.future })),
    };
  }
  if (!definition.needs?.includes('profile pass')) return definition;
  const training = { ...request, traces: request.training ?? request.traces };
  const profile = await withRecording(training, (recording) => profileOf(definition, request.policy.params, recording));
  return { ...definition, build: (context) => definition.build({ ...context, profile }) };
}
