import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** What Linux's control groups allow this process: the limits of a container or of a cluster job. Infinity if none. */
export interface GroupLimits {
  readonly cpus: number;
  readonly memoryBytes: number;
}

function readIfThere(...path: string[]): string {
  try {
    return readFileSync(join(...path), 'utf8').trim();
  } catch {
    return '';
  }
}

/** The folders of the process's group and of each one above it, whose limits hold too. Version 2 is controller ''. */
function groupFolders(root: string, controller: string): string[] {
  const group = readIfThere(root, 'proc/self/cgroup')
    .split('\n')
    .map((line) => /^\d+:([^:]*):(.*)/.exec(line))
    .find((match) => match?.[1].split(',').includes(controller))?.[2];
  if (group === undefined) return [];
  return readIfThere(root, 'proc/self/mountinfo')
    .split('\n')
    .flatMap((line) => {
      const [, top, mountPoint, type, options] = /^(?:\S+ ){3}(\S+) (\S+) .* - (cgroup2?) \S+ (\S+)/.exec(line) ?? [];
      if (controller ? type !== 'cgroup' || !options.split(',').includes(controller) : type !== 'cgroup2') return [];
      // A container mounts only its own part of the tree.
      const below = (group.startsWith(top) ? group.slice(top.length) : '').split('/').filter(Boolean);
      return Array.from({ length: below.length + 1 }, (_, depth) => join(root, mountPoint, ...below.slice(0, depth)));
    });
}

/** No limit is written as `max` or -1, or the file is missing. */
function tightest(limits: readonly number[]): number {
  return Math.min(...limits.filter((limit) => limit > 0));
}

/** Node 20 reads no CPU quota, and no limit of a group above its own. */
export function groupLimits(root = '/'): GroupLimits {
  const number = (...path: string[]): number => Number(readIfThere(...path));
  const unified = groupFolders(root, '');
  return {
    cpus: tightest([
      ...groupFolders(root, 'cpu').map((at) => number(at, 'cpu.cfs_quota_us') / number(at, 'cpu.cfs_period_us')),
      ...unified.map((at) => readIfThere(at, 'cpu.max').split(' ').map(Number)).map(([quota, per]) => quota / per),
    ]),
    memoryBytes: tightest([
      ...groupFolders(root, 'memory').map((at) => number(at, 'memory.limit_in_bytes')),
      ...unified.flatMap((at) => [number(at, 'memory.max'), number(at, 'memory.high')]),
    ]),
  };
}
