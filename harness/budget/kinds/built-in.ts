import { loadBuiltIn, loader } from '../../loaders/built-in/loader.ts';
import { judgeDefinition } from './definition.ts';
import type { PolicyKind } from './kind.ts';

export const kind: PolicyKind = {
  ...loader,
  async judge(ref, config, options) {
    const isAudited = options.thorough || Boolean(options.traces?.length);
    const candidate = isAudited
      ? await (await import('../audit/candidate.ts')).loadCandidate(ref)
      : { definition: (await loadBuiltIn(ref)).definition };
    return judgeDefinition(ref, candidate, config, options);
  },
};
