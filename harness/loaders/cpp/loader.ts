import { parse, resolve } from 'node:path';
import { requirePolicyFile } from '../identity.ts';
import type { PolicyLoader } from '../loader.ts';
import { formatPolicySpec } from '../spec.ts';
import { loadEntry, resolveEntry } from './entry.ts';

export const loader: PolicyLoader = {
  async resolve({ name, params }, baseDir) {
    const source = requirePolicyFile(resolve(baseDir, name));
    const label = formatPolicySpec(parse(source).name, params);
    return { source, params, label, ...(await resolveEntry(source, params)) };
  },
  load: loadEntry,
};
