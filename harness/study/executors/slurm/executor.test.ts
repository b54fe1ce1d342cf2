import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { cachePath } from '../../../base/paths.ts';
import { CLI, cachecup, scratchFolder } from '../../../testing/cli.ts';
import { encodeRecords } from '../../../testing/records.ts';
import { runBatch } from '../../../workflows/batch/batch.ts';
import { loadExperiment } from '../../file/load.ts';
import { slurmExecutor } from './executor.ts';
import { intercept, setPartition, slurm, useCluster } from './testing/cluster.ts';

const PATIENCE = { timeout: 120_000, interval: 200 };
const SLURM_BATCH = ['batch', 'experiment.json', '--out', 'out', '--executor', 'slurm'];

const traceOf = (stride) =>
  encodeRecords(Array.from({ length: 3000 }, (_, n) => ({ pc: 0x400000 + 4 * (n % 64), loads: [1e9 + n * stride] })));

/** A folder with an experiment that runs LRU on each of these traces. */
function study(names, settings = {}) {
  const traces = names.map((name) => `${name}.trace`);
  const experiment = { configs: ['config1'], policies: ['lru'], traces, warmup: 200, instructions: 1000, ...settings };
  return scratchFolder({
    ...Object.fromEntries(traces.map((name, index) => [name, traceOf(4096 << index)])),
    'experiment.json': JSON.stringify(experiment),
  });
}

async function runOnCluster(folder, notes = []) {
  return runBatch(await loadExperiment(join(folder, 'experiment.json'), expect.fail), {
    out: join(folder, 'out'),
    executor: slurmExecutor({ pollSeconds: 0.3 }),
    reporter: { onNote: (note) => notes.push(note) },
  });
}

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
    const { code, stderr } = await cachecup([...SLURM_BATCH, '--account', 'a$b', '--memory', '900M'], { cwd, env });
    expect(code, stderr).toBe(0);
    expect(stderr.match(/Submitted 4 runs/g)).toHaveLength(2);
    for (const name of ['runs.csv', 'speedup.csv', 'weighted-speedup.csv', 'summary.csv', 'report.html']) {
      expect(readFileSync(join(cwd, 'out', name), 'utf8')).toBe(readFileSync(join(cwd, 'local', name), 'utf8'));
    }
    const asked = await queue('--states=all', '--partition=other', '--format=%a %l %m');
    expect(asked).toEqual(Array(8).fill('a$b 7:00 900M'));
    expect(existsSync(join(cwd, 'hit'))).toBe(false);
    expect(readdirSync(join(cwd, hostile, 'results', 'slurm'))).toEqual([]);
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
