import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { cachePath } from '../../../base/paths.ts';
import { CLI, cachecup, scratchFolder } from '../../../testing/cli.ts';
import { intercept, setPartition, slurm, useCluster } from './testing/cluster.ts';
import { runOnCluster, study, traceOf } from './testing/study.ts';

const PATIENCE = { timeout: 120_000, interval: 200 };
const SLURM_BATCH = ['batch', 'experiment.json', '--out', 'out', '--executor', 'slurm'];

/** Starts the command, and returns once it has said this. */
async function submitter(cwd, words) {
  const child = spawn(process.execPath, [CLI, ...SLURM_BATCH], { cwd });
  const closed = once(child, 'close');
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  await expect.poll(() => stderr, PATIENCE).toContain(words);
  return async (signal) => {
    if (signal) child.kill(signal);
    const [code] = await closed;
    return { code, stderr };
  };
}

const queue = (...filters) => slurm('squeue', '--noheader', '--array', '--format=%i', ...filters);
const arrayFolders = () => readdirSync(cachePath('results', 'slurm'));

describe('on a one-node cluster', () => {
  useCluster();

  it('gives the same files as local runs, whatever the names, in arrays of the allowed size', async () => {
    const hostile = `a b'c"d $(touch hit) \`touch hit\` %j 100%2a;\n#SBATCH -x é`;
    const cwd = study([hostile, 'plain'], {
      configs: ['config1', 'config3'],
      policies: ['srrip'],
      mixes: { random: 1, seed: 1 },
      slurm: { partition: 'other', time: '7', memory: '1G' },
    });
    const local = await cachecup(['batch', 'experiment.json', '--out', 'local'], { cwd });
    expect(local.code, local.stderr).toBe(0);

    const env = { CACHECUP_CACHE: hostile, SQUEUE_PARTITION: 'main' };
    const { code, stderr } = await cachecup(
      [...SLURM_BATCH, '--account', 'a$b', '--memory', '900M', "--sbatch=--comment=it's $x"],
      { cwd, env },
    );
    expect(code, stderr).toBe(0);
    expect(stderr.match(/Submitted 4 runs/g)).toHaveLength(2);
    for (const name of ['runs.csv', 'speedup.csv', 'weighted-speedup.csv', 'summary.csv', 'report.html']) {
      expect(readFileSync(join(cwd, 'out', name), 'utf8')).toBe(readFileSync(join(cwd, 'local', name), 'utf8'));
    }
    const asked = await queue('--states=all', '--partition=other', '--format=%a %l %m %k');
    expect(asked).toEqual(Array(8).fill("a$b 7:00 900M it's $x"));
    expect(existsSync(join(cwd, 'hit'))).toBe(false);
    expect(readdirSync(join(cwd, hostile, 'results', 'slurm'))).toEqual([]);
  });

  it('screens a workload a task, with the rows of a local screening', async () => {
    const cwd = study(['a', 'b'], { configs: ['config1', 'champsim'], policies: ['srrip'] });
    const screenWith = (cache, ...flags) =>
      cachecup(['screen', 'experiment.json', '--csv', ...flags], { cwd, env: { CACHECUP_CACHE: join(cwd, cache) } });
    const local = await screenWith('local');
    const { code, stdout, stderr } = await screenWith('cluster', '--executor', 'slurm');
    expect(code, stderr).toBe(0);
    expect(stderr).toContain('Submitted 4');
    expect(stdout.trim().split('\n')).toHaveLength(1 + 4 * 3);
    expect(stdout).toBe(local.stdout);
  });

  it('submits nothing twice after a kill, a logout or Ctrl-C', async () => {
    await setPartition('DOWN');
    const cwd = study(['a', 'b', 'c', 'd', 'e']);
    await (await submitter(cwd, 'Submitted 1 run'))('SIGKILL');
    const queued = await queue();
    expect(queued).toHaveLength(5);

    await (await submitter(cwd, 'Following 5 runs'))('SIGHUP');
    const interrupted = await (await submitter(cwd, 'Following 5 runs'))('SIGINT');
    expect(interrupted.stderr).toMatch(/scancel \d+ \d+\n/);
    const finish = await submitter(cwd, 'cannot start as things stand (PartitionDown)');
    expect(await queue()).toEqual(queued);

    await setPartition('UP');
    const { code, stderr } = await finish();
    expect(code, stderr).toBe(0);
    expect(stderr).not.toContain('Submitted');
  });

  it('stores results while nobody follows, even under a path with a backslash', async () => {
    vi.stubEnv('CACHECUP_CACHE', join(scratchFolder(), 'back\\slash'));
    await setPartition('DOWN');
    const cwd = study(['a']);
    await (await submitter(cwd, 'Submitted'))('SIGKILL');
    await setPartition('UP');
    await expect.poll(queue, PATIENCE).toEqual([]);
    expect((await cachecup([...SLURM_BATCH, '--dry-run'], { cwd })).stdout).toContain('1 stored, 0 to run');
  });

  it('gives the cause for each task that does not finish', async () => {
    const mishaps = `
      const { SLURM_ARRAY_TASK_COUNT: count, SLURM_ARRAY_TASK_ID: task } = process.env;
      if (count === '4' && task < 2) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300_000);
      if (count === '4' && task === '2') { console.error('libfoo is missing'); process.exit(127); }`;
    vi.stubEnv('NODE_OPTIONS', `--require ${join(scratchFolder({ 'mishaps.cjs': mishaps }), 'mishaps.cjs')}`);
    const folder = study(['late', 'cancelled', 'crashed', 'dropped', 'changed', 'fine']);
    const batch = runOnCluster(folder);
    await expect.poll(() => queue('--states=RUNNING'), PATIENCE).toHaveLength(2);
    await expect.poll(queue, PATIENCE).toHaveLength(6);
    const [job] = (await queue('--states=RUNNING'))[0].split('_');
    writeFileSync(join(folder, 'changed.trace'), traceOf(64));
    await slurm('scancel', `${job}_3`, `${job}_1`);
    await slurm('scontrol', 'update', `JobId=${job}_0`, 'EndTime=now+2');

    const { failures, runs } = await batch;
    expect(Object.fromEntries(failures.map(({ workload, cause }) => [workload, cause]))).toEqual({
      late: `Slurm task ${job}_0 reached its time limit. Ask for more with --time.`,
      cancelled: `Slurm task ${job}_1 was cancelled.`,
      crashed: expect.stringMatching(/ended with no result.*2\.log ends:\n {2}libfoo is missing$/),
      dropped: expect.stringMatching(/_3 .*cancelled/),
      changed: expect.stringContaining('changed after the batch started'),
    });
    expect(runs.map(({ workload }) => workload)).toEqual(['fine']);
    expect(arrayFolders()).toHaveLength(2);
  });

  it("passes the experiment's timeout to the nodes", async () => {
    const { failures } = await runOnCluster(study(['a'], { instructions: '1B', timeout: 1 }));
    expect(failures.map(({ cause }) => cause)).toEqual([expect.stringContaining('timed out after 1 s')]);
  });

  it('feeds the runs in under a submit limit that is smaller than an array', async () => {
    // A real limit needs an accounting database. This gives sbatch's answer when more than 2 tasks would be queued.
    intercept(
      'sbatch',
      `for word; do case $word in --array=0-*) last=\${word#*=0-};; esac; done
      if [ $(($(squeue --noheader --array | wc -l) + last)) -ge 2 ]; then
        echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1
      fi`,
    );
    const notes = [];
    expect((await runOnCluster(study(['a', 'b', 'c', 'd']), notes)).runs).toHaveLength(4);
    expect(notes.filter((note) => note.includes('QOSMaxSubmitJobPerUserLimit'))).toHaveLength(1);
    expect(arrayFolders()).toEqual([]);
  });

  it.for([
    'Batch job submission failed: MaxJobCount limit reached',
    'Batch job submission failed: Rate limit exceeded, please retry later',
    'AssocGrpSubmitJobsLimit',
  ])('waits out "%s", and then goes back to whole arrays', async (refusal) => {
    intercept('sbatch', `echo >> $0.calls; if [ $(wc -l < $0.calls) -le 3 ]; then echo '${refusal}' >&2; exit 1; fi`);
    const notes = [];
    expect((await runOnCluster(study(['a', 'b', 'c']), notes)).runs).toHaveLength(3);
    expect(notes.filter((note) => note.startsWith('Submitted')).length).toBeLessThanOrEqual(2);
  });

  it('asks for an account when no job of the user counts against the limit that refused it', async () => {
    intercept('sbatch', `case "$*" in *--hold*) ;; *) echo 'sbatch: error: AssocMaxSubmitJobLimit' >&2; exit 1;; esac`);
    await expect(runOnCluster(study(['a', 'b']))).rejects.toThrow(/AssocMaxSubmitJobLimit.*--account/);

    const [other] = await slurm('sbatch', '--hold', '--parsable', '--account=lab', '--job-name=a b', '--wrap=true');
    await expect(runOnCluster(study(['a']), [], { account: 'closed' })).rejects.toThrow('the account closed');
    const notes = [];
    const waiting = runOnCluster(study(['a']), notes, { account: 'lab' }).catch(({ message }) => message);
    await expect.poll(() => notes.join(), PATIENCE).toContain('no more jobs for now');
    await slurm('scancel', other);
    expect(await waiting).toContain('the account lab');
  });

  it('follows its tasks on the cluster that SBATCH_CLUSTERS names', async () => {
    // A second cluster needs an accounting database. Here the real one answers only to --clusters=far.
    const strip = `for word; do shift; if [ "$word" = --clusters=far ]; then far=1; else set -- "$@" "$word"; fi; done`;
    intercept(
      'sbatch',
      `${strip}; [ "$far$SBATCH_CLUSTERS" ] && id=$(env -u SBATCH_CLUSTERS $real "$@") && echo "$id;far"; exit`,
    );
    intercept('squeue', `${strip}; [ "$far" ] || exit 0; echo 'CLUSTER: far'`);
    intercept('scontrol', strip);
    await setPartition('DOWN');
    vi.stubEnv('SBATCH_CLUSTERS', 'far');
    vi.stubEnv('SBATCH_WAIT', '1');
    const cwd = study(['a']);
    await (await submitter(cwd, 'Submitted 1 run'))('SIGKILL');
    const finish = await submitter(cwd, 'scancel -M far');
    await setPartition('UP');
    const { code, stderr } = await finish();
    expect(code, stderr).toBe(0);
    expect(stderr).not.toContain('Submitted');
  });

  it('says when a task is held, and how to free it', async () => {
    const notes = [];
    const batch = runOnCluster(study(['a']), notes, { sbatch: ['--hold'] });
    await expect.poll(() => notes.join(), PATIENCE).toContain('is held (JobHeldUser)');
    await slurm(
      ...notes
        .join()
        .match(/scontrol release \d+/)[0]
        .split(' '),
    );
    expect((await batch).runs).toHaveLength(1);
  });

  it('keeps to a limit on running tasks across its arrays', async () => {
    const folder = scratchFolder();
    const log = join(folder, 'log');
    const witness = `if (process.argv[1].endsWith('task.js')) {
      const note = (mark) => require('fs').appendFileSync(${JSON.stringify(log)}, mark);
      note('('); process.on('exit', () => note(')'));
    }`;
    writeFileSync(join(folder, 'witness.cjs'), witness);
    vi.stubEnv('NODE_OPTIONS', `--require ${join(folder, 'witness.cjs')}`);
    expect((await runOnCluster(study(['a', 'b', 'c', 'd', 'e']), [], { maxRunning: 1 })).runs).toHaveLength(5);
    expect(readFileSync(log, 'utf8')).toBe('()'.repeat(5));
  });

  it('puts several runs in a task, which are followed and fail one by one', async () => {
    await setPartition('DOWN');
    const cwd = study(['a', 'b', 'c', 'changed', 'e'], { slurm: { runsPerTask: 2, memory: '500M' } });
    await (await submitter(cwd, 'Submitted 5 runs'))('SIGKILL');
    expect(await queue('--format=%C %m')).toEqual(Array(3).fill('2 1000M'));
    const notes = [];
    const batch = runOnCluster(cwd, notes);
    await expect.poll(() => notes.join(), PATIENCE).toContain('Following 5 runs');
    writeFileSync(join(cwd, 'changed.trace'), traceOf(64));
    await setPartition('UP');
    const { runs, failures } = await batch;
    expect(runs.map(({ workload }) => workload)).toEqual(['a', 'b', 'c', 'e']);
    expect(failures).toMatchObject([{ workload: 'changed', cause: expect.stringContaining('changed after') }]);
  });

  it('rides out lost answers from the controller', async () => {
    const lost = `echo 'Socket timed out on send/recv operation' >&2; exit 1`;
    intercept('squeue', `echo >> $0.calls; if [ $(wc -l < $0.calls) = 2 ]; then ${lost}; fi`);
    intercept('sbatch', `if [ -e $0.called ]; then exit 1; fi; touch $0.called; $real "$@"; ${lost}`);
    const notes = [];
    expect((await runOnCluster(study(['a', 'b']), notes)).runs).toHaveLength(2);
    expect(notes.join('\n')).toMatch(/no more jobs for now.*\nsqueue failed.*Still trying/);
  });

  it('passes on what sbatch refuses', async () => {
    const { code, stderr } = await cachecup([...SLURM_BATCH, '--partition', 'nope'], { cwd: study(['a']) });
    expect(stderr).toMatch(/sbatch refused the jobs \(invalid partition specified: nope/);
    expect(code).toBe(2);
    expect(arrayFolders()).toEqual([]);
  });
});

it('says when there is no sbatch', async () => {
  const env = { PATH: scratchFolder(), CACHECUP_CACHE: scratchFolder() };
  const { code, stderr } = await cachecup(SLURM_BATCH, { cwd: study(['a']), env });
  expect(stderr).toContain("needs Slurm's sbatch, which is not on PATH");
  expect(code).toBe(2);
});
