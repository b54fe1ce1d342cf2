import { basename, parse, resolve } from 'node:path';
import { isFolder } from '../../base/file-kinds.ts';
import { requirePolicyFile } from '../identity.ts';
import type { PolicyLoader } from '../loader.ts';
import { formatPolicySpec } from '../spec.ts';
import { loadEntry, resolveEntry } from './entry.ts';

export const loader: PolicyLoader = {
  async resolve({ name, params }, baseDir) {
    const source = resolve(baseDir, name);
    const label = formatPolicySpec(isFolder(source) ? basename(source) : parse(requirePolicyFile(source)).name, params);
    return { source, params, label, ...(await resolveEntry(source, params)) };
  },
  load: loadEntry,
  pack: async (...args) => (await import('./pack.ts')).packEntry(...args),
};
