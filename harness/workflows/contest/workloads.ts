import { basename, dirname, join } from 'node:path';
import type { Mix } from '../../study/experiment.ts';
import { drawMixes } from '../../study/file/random-mixes.ts';

const GROUP_CORES = 4;
/** `cassandra_phase0_core2.trace.xz` */
const GROUP_MEMBER = /^(.*[._-])core_?(\d+)(?:\..*)?$/is;

export interface ContestWorkloads {
  /** For the single-core tracks. */
  readonly traces: readonly string[];
  /** For the multi-core tracks: the drawn mixes, then the groups. */
  readonly mixes: readonly Mix[];
  readonly warnings: readonly string[];
}

/** The traces that were recorded together, by group and then by core. */
function findGroups(paths: readonly string[]): Map<string, { core: number; path: string }[]> {
  const groups = new Map<string, { core: number; path: string }[]>();
  for (const path of paths) {
    const [, stem, core] = GROUP_MEMBER.exec(basename(path)) ?? [];
    if (!stem) continue;
    const name = join(dirname(path), `${stem}core`);
    const members = [...(groups.get(name) ?? []), { core: Number(core), path }];
    members.sort((a, b) => a.core - b.core);
    groups.set(name, members);
  }
  return groups;
}

/** A group's traces only run together, unless there is nothing else. `sizes` are the cores of the multi-core tracks. */
export function contestWorkloads(
  paths: readonly string[],
  count: number,
  seed: number,
  sizes: readonly number[] = [GROUP_CORES],
): ContestWorkloads {
  const groups: Mix[] = [];
  const warnings: string[] = [];
  for (const [name, members] of findGroups(paths)) {
    const cores = members.map(({ core }) => core).join(', ');
    if (cores === '0, 1, 2, 3') groups.push(members.map(({ path }) => path));
    else warnings.push(`${name}*: a group needs cores 0 to 3, and this has ${cores}. Its traces count as single ones.`);
  }
  const grouped = new Set(groups.flat());
  const singles = paths.filter((path) => !grouped.has(path));
  const traces = singles.length > 0 ? singles : paths;
  const drawn = sizes
    .filter((cores) => singles.length > 0 || cores !== GROUP_CORES)
    .flatMap((cores) => drawMixes(traces, { cores, count, seed }));
  if (singles.length > 0 && groups.length > 0 && !sizes.includes(GROUP_CORES)) {
    warnings.push('The traces that were recorded together are left out, since no track has four cores.');
  }
  return { traces, mixes: [...drawn, ...groups], warnings };
}
