import { MatchedFuture } from '../llc/stream/matched-future.ts';
import { profileOf } from '../llc/stream/replay.ts';
import { needsFuture } from '../policy/capabilities.ts';
import type { PolicyDefinition } from '../policy/contract.ts';
import { withLlcStream } from './capture/open.ts';
import type { RunRequest } from './request.ts';

/** The policy with its profile or its future bound in, ready to be built for this one timed run. */
export async function prepareCapabilities(
  definition: PolicyDefinition,
  request: RunRequest,
): Promise<PolicyDefinition> {
  if (needsFuture(definition)) {
    const matched = await withLlcStream(request, (stream) => new MatchedFuture(stream));
    return {
      ...definition,
      build: (context) => matched.guide(definition.build({ ...context, future: matched.future })),
    };
  }
  if (!definition.needs?.includes('profile pass')) return definition;
  const training = { ...request, traces: request.training ?? request.traces };
  const profile = await withLlcStream(training, (stream) => profileOf(definition, request.policy.params, stream));
  return { ...definition, build: (context) => definition.build({ ...context, profile }) };
}
