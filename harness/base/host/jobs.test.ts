import { expect, it } from 'vitest';
import { scratchFolder } from '../../testing/cli.ts';
import { groupLimits } from './cgroup.ts';
import { defaultJobs } from './jobs.ts';

const GIB = 2 ** 30;
const V2 = '30 24 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n';
const v1 = (top) => `31 30 0:27 ${top} /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset
32 30 0:28 ${top} /sys/fs/cgroup/cpu,cpuacct rw master:9 - cgroup cgroup rw,cpu,cpuacct
33 30 0:29 ${top} /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory
`;

function jobsUnder(cgroup, mountinfo, files) {
  const root = scratchFolder({
    'proc/self/cgroup': cgroup,
    'proc/self/mountinfo': mountinfo,
    ...Object.fromEntries(Object.entries(files).map(([name, value]) => [`sys/fs/cgroup/${name}`, `${value}\n`])),
  });
  return defaultJobs(groupLimits(root), { cpus: 64, memoryBytes: 256 * GIB });
}

it.for([
  ['no limit', { 'cpu.max': 'max 100000', 'memory.max': 'max' }, 64],
  ['a CPU quota', { 'cpu.max': '250000 100000' }, 3],
  ['a memory limit', { 'cpu.max': '1600000 100000', 'memory.max': 2 * GIB }, 5],
  ['throttled memory', { 'memory.high': GIB, 'memory.max': 'max' }, 2],
  ['too little for one run', { 'cpu.max': '10000 100000', 'memory.max': GIB / 8 }, 1],
])('follows a version 2 container with %s', ([, files, jobs]) => {
  expect(jobsUnder('0::/\n', V2, files)).toBe(jobs);
});

it('heeds the limit of a group above its own, as in a cluster job', () => {
  const files = { 'job_7/memory.max': 3 * GIB, 'job_7/step_0/memory.max': 'max', 'job_8/memory.max': GIB };
  expect(jobsUnder('0::/job_7/step_0\n', V2, files)).toBe(9);
});

it.for([
  ['on the host', '/', 'docker/ab/'],
  ['in a container that mounts its own group', '/docker/ab', ''],
])('follows version 1 %s', ([, top, path]) => {
  const jobs = (quota, bytes) =>
    jobsUnder('5:cpuset:/other\n4:memory:/docker/ab\n3:cpu,cpuacct:/docker/ab\n0::/\n', v1(top), {
      [`cpu,cpuacct/${path}cpu.cfs_quota_us`]: quota,
      [`cpu,cpuacct/${path}cpu.cfs_period_us`]: 100_000,
      [`memory/${path}memory.limit_in_bytes`]: bytes,
    });
  expect([jobs(-1, '9223372036854771712'), jobs(400_000, 8 * GIB), jobs(400_000, GIB)]).toEqual([64, 4, 2]);
});

it("goes by the machine's own memory where there are no groups", () => {
  expect(defaultJobs(groupLimits(scratchFolder()), { cpus: 16, memoryBytes: 2 * GIB })).toBe(5);
});
