import { expect, it } from 'vitest';
import { hindranceOf } from './hindrances.ts';
import { requestOf } from './request.ts';

it('asks for a CPU and the memory of each run of a task, and passes on other options last', () => {
  const sbatch = ['--qos long', '-C', 'epyc', '--exclusive', '--comment=a b'];
  expect(requestOf({ memory: '2G', time: '1.5h', runsPerTask: 64, sbatch }, {}).options).toEqual([
    ...['--ntasks=1', '--cpus-per-task=64', '--time=90', '--mem=128G'],
    ...['--qos=long', '-Cepyc', '--exclusive', '--comment=a b'],
  ]);
});

it.for(['90', '4:00:00', '2-00', 'UNLIMITED'])("leaves the time %s in sbatch's notation", (time) => {
  expect(requestOf({ time }, {}).options).toContain(`--time=${time}`);
});

it.for([
  [['job.sh'], 'is not an option'],
  [['--array=0-9%2'], 'could not follow its tasks with --array'],
  [['-J', 'mine'], 'with -J'],
  [['--qos=long --exclusive'], 'several options'],
])('refuses the options %j', ([sbatch, message]) => {
  expect(() => requestOf({ sbatch }, {})).toThrow(message);
});

it('finds the clusters and the account where sbatch does', () => {
  const env = { SBATCH_CLUSTERS: 'a,b', SBATCH_ACCOUNT: 'lab' };
  expect(requestOf({}, env)).toMatchObject({ clusters: ['a', 'b'], account: 'lab' });
  expect(requestOf({}, { ...env, SLURM_CLUSTERS: 'c' }).clusters).toEqual(['c']);
  expect(requestOf({ sbatch: ['-M d', '-A own'] }, env)).toMatchObject({ clusters: ['d'], account: 'own' });
});

it.for([
  ['REQUEUE_HOLD', 'job requeued in held state', /held.*scontrol -M far release 7/],
  ['SPECIAL_EXIT', 'None', /held \(SPECIAL_EXIT/],
  ['PENDING', 'launch failed requeued held', /held/],
  ['PENDING', 'JobHoldMaxRequeue', /held/],
  ['PENDING', 'QOSNotAllowed', /cannot start.*scancel -M far 7/],
  ['PENDING', "Job's QOS not permitted to use this partition (main allows high not normal)", /cannot start/],
  ['PENDING', 'DependencyNeverSatisfied', /cannot start/],
  ['PENDING', 'QOSMinCpuNotSatisfied', /cannot start/],
  ['PENDING', 'AssocGrpBillingMinutes', /cannot start/],
  ['PENDING', 'AssocGrpCPURunMinutesLimit', /^$/],
  ['PENDING', 'QOSUsageThreshold', /^$/],
  ['PENDING', 'QOSMaxJobsPerUserLimit', /^$/],
  ['PENDING', 'JobArrayTaskLimit', /^$/],
  ['PENDING', 'Dependency', /^$/],
  ['RUNNING', 'None', /^$/],
])('tells whether a task that is %s for %s goes on by itself', ([state, reason, note]) => {
  expect(hindranceOf({ jobId: '7', cluster: 'far', state, reason }) ?? '').toMatch(note);
});
