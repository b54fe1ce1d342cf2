import { loader, loadScript } from '../../loaders/script/loader.ts';
import { judgeDefinition } from './definition.ts';
import type { PolicyKind } from './kind.ts';

export const kind: PolicyKind = {
  ...loader,
  judge: async (ref, config, options) => judgeDefinition(ref, await loadScript(ref), config, options),
};
