import { loadBuiltIn, loader } from '../../loaders/built-in/loader.ts';
import { judgeDefinition } from './definition.ts';
import type { PolicyKind } from './kind.ts';

export const kind: PolicyKind = {
  ...loader,
  async judge(ref, config, options) {
    const { definition, file } = await loadBuiltIn(ref);
    const isAudited = options.thorough || Boolean(options.traces?.length);
    const bundle = isAudited ? await (await import('../../loaders/script/bundle.ts')).bundleScript(file) : undefined;
    return judgeDefinition(ref, { definition, bundle }, config, options);
  },
};
