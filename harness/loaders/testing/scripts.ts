import { join } from 'node:path';
import { scratchFolder } from '../../testing/cli.ts';

/** Code to put into each part of a round-robin policy. */
export interface PolicyParts {
  readonly module?: string;
  readonly definition?: string;
  readonly build?: string;
  readonly victim?: string;
  readonly update?: string;
  /** More members of the object that `build` returns. */
  readonly members?: string;
}

export function policySource({
  module = '',
  definition = '',
  build = '',
  victim = '',
  update = '',
  members = '',
}: PolicyParts): string {
  return `import { definePolicy, LOAD, PREFETCH, RFO, WRITEBACK } from 'cachecup';
${module}
export default definePolicy({ name: 'mine', ${definition}
  build(context) {
    const { sets, ways, cores, storage, random, clock, params, config, statistics } = context;
    const next = storage.table('next', { entries: sets, bits: 4 });
    ${build}
    return {
      victim(access, lines) { ${victim}; return next.get(access.set); },
      update(access, way, hit) { ${update}; if (!hit) next.set(access.set, (way + 1) % ways); },
      ${members}
    };
  },
});
`;
}

/** Writes such a policy to a new folder, and returns its path. */
export function policyFile(parts: PolicyParts = {}): string {
  return join(scratchFolder({ 'mine.ts': policySource(parts) }), 'mine.ts');
}
