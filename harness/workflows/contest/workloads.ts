import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../base/errors.ts';
import type { Experiment, Mix } from '../../study/experiment.ts';
import { readMixList } from '../../study/file/mixes.ts';
import { drawMixes } from '../../study/file/random-mixes.ts';
import { readWeights } from '../../study/file/weights/weights.ts';
import { checkRunCount } from '../../study/limits.ts';
import { findTracesAndMixes } from '../../trace/find.ts';

export const DEFAULT_MIXES = 10;
export const DEFAULT_MIX_SEED = 1;

const GROUP_CORES = 4;
/** `cassandra_phase0_core2.trace.xz` */
const GROUP_MEMBER = /^(.*[._-])core_?(\d+)(?:\..*)?$/is;

/** What the user says of the workloads. */
export interface WorkloadChoice {
  /** Folders, files, globs or lists. */
  readonly traces: readonly string[];
  /** How many mixes to draw for each number of cores, or a file that lists them. By default those in `traces`, or else 10. */
  readonly mixes?: number | string;
  /** Seeds the drawing of the mixes. */
  readonly seed?: number;
  /** A folder of SimPoint's files, or a table of weights. */
  readonly weights?: string;
}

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

/** Mixes that are listed are the only ones: none is drawn, and no group is added. */
export async function chooseWorkloads(
  choice: WorkloadChoice,
  sizes: readonly number[],
  onWarning: (message: string) => void,
): Promise<Pick<Experiment, 'traces' | 'mixes' | 'weights'>> {
  const { mixes: asked, seed = DEFAULT_MIX_SEED } = choice;
  if (typeof asked === 'number') checkRunCount(asked);
  const found = await findTracesAndMixes(choice.traces, process.cwd(), onWarning);
  let listed: readonly Mix[] = asked === undefined ? found.mixes : [];
  if (typeof asked === 'string') listed = readMixList(asked, '.', { traces: found.traces, sizes, onWarning });
  const misfit = listed.find((mix) => sizes.length > 0 && !sizes.includes(mix.length));
  if (misfit) {
    const names = misfit.map((path) => basename(path)).join(' ');
    throw new InputError(
      `A list has the mix ${names}, and the tracks need ${sizes.join(' or ')} traces. Mend it, or give --mixes.`,
    );
  }
  const count = typeof asked === 'number' ? asked : DEFAULT_MIXES;
  const { traces, mixes: drawn, warnings } = contestWorkloads(found.traces, count, seed, sizes);
  for (const warning of warnings) onWarning(warning);
  const mixes = listed.length > 0 ? listed : drawn;
  if (sizes.some((cores) => !mixes.some((mix) => mix.length === cores))) {
    throw new InputError('The multi-core tracks have nothing to run. Ask for 1 mix or more of each size.');
  }
  const weights = choice.weights === undefined ? undefined : readWeights(resolve(choice.weights), traces, onWarning);
  return { traces, mixes, weights };
}
