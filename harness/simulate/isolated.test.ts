import { ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { inChildProcess } from '../base/child/in-child.ts';
import { StallWatch } from '../base/child/stall.ts';
import { InputError, RunError } from '../base/errors.ts';
import { packagePath } from '../base/paths.ts';
import { scratchFolder } from '../testing/cli.ts';
import { requireOrSkip } from '../testing/requirements.ts';

const dist = (path) => JSON.stringify(pathToFileURL(packagePath('dist/harness', path)).href);

function moduleOf(body) {
  const source = `
    import { InputError, RunError } from ${dist('base/errors.js')};
    import { buildPolicy } from ${dist('llc/build.js')};
    import { ManagedCache } from ${dist('llc/managed-cache.js')};
    import { kitConfig } from ${dist('machines/crc2/config/kit-configs.js')};
    import { markProgress, unwatchedSync } from ${dist('base/child/progress.js')};
    export async function work(argument, emit) { ${body} }`;
  return pathToFileURL(join(scratchFolder({ 'work.mjs': source }), 'work.mjs'));
}

const call = (body, options = {}, argument = undefined) => inChildProcess(moduleOf(body), 'work', argument, options);

function isRunning(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

afterEach(() => vi.unstubAllEnvs());

describe('a job in a child process', () => {
  it('carries values that JSON would lose, and events in order', async () => {
    const value = { bits: Infinity, names: new Map([['é', 1n]]), large: new Uint8Array(1 << 20).fill(7).join() };
    const events = [];
    expect(await call('emit(1); emit(2); return argument;', { onEvent: (e) => events.push(e) }, value)).toEqual(value);
    expect(events).toEqual([1, 2]);
  });

  it('hands over all that the child prints', async () => {
    const printed = { stdout: '', stderr: '' };
    const onOutput = (text, stream) => (printed[stream] += text);
    await call(`console.log('é'.repeat(500000)); console.error('aside');`, { onOutput });
    expect(printed).toEqual({ stdout: `${'é'.repeat(500000)}\n`, stderr: 'aside\n' });
  });

  it.for([
    [`throw new InputError('bad file')`, InputError, /^bad file$/],
    [`throw new RunError('bad way')`, RunError, /^bad way$/],
    [`throw 'a string'`, RunError, /^a string$/],
    [`await new Promise(() => setTimeout(() => null.x))`, RunError, /properties of null/],
    [`console.log('giving up'); process.exit(0)`, RunError, /^policy p exited with code 0 .*\n {2}giving up$/],
    [`process.kill(process.pid, 'SIGKILL')`, RunError, /^policy p was killed/],
    [`await new Promise(() => {})`, RunError, /before its work was done/],
  ])('reports %s', async ([body, kind, message]) => {
    const error = await call(body, { subject: 'policy p' }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(kind);
    expect(error.message).toMatch(message);
  });

  it('stops at the timeout, on an abort, and when a listener throws', async () => {
    await expect(call('for (;;);', { timeoutSeconds: 0.2 })).rejects.toThrow('timed out after 0.2 s');
    const controller = new AbortController();
    const onEvent = () => controller.abort(new Error('enough'));
    await expect(call('emit(); for (;;);', { signal: controller.signal, onEvent })).rejects.toThrow('enough');
    await expect(call('emit(); for (;;);', { onEvent: () => expect.fail('listener') })).rejects.toThrow('listener');
  });
});

describe('lack of progress', () => {
  it.for([
    ['spins', 'for (;;);'],
    ['sleeps', 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);'],
    ['ignores the first signal', `process.on('SIGALRM', () => {}); for (;;);`],
    ['spins after work that was not watched', 'unwatchedSync(() => {}); for (;;);'],
  ])('ends a child that %s', async ([, body]) => {
    vi.stubEnv('CACHECUP_STALL_SECONDS', '0.3');
    await expect(call(body)).rejects.toThrow(/no progress for 0.3 s: look for an endless loop/);
  });

  it('ends a child on Windows, which has no SIGALRM, after a time with a unit', async ({ onTestFinished }) => {
    vi.stubEnv('CACHECUP_STALL_SECONDS', '300ms');
    const spies = [
      vi.spyOn(process, 'platform', 'get').mockReturnValue('win32'),
      vi.spyOn(ChildProcess.prototype, 'kill'),
    ];
    onTestFinished(() => {
      for (const spy of spies) spy.mockRestore();
    });
    await expect(call('for (;;);')).rejects.toThrow('no progress for 0.3 s');
    expect(new Set(spies[1].mock.calls.flat())).toEqual(new Set(['SIGKILL']));
  });

  it('keeps the result of a child that hangs as it exits', async () => {
    vi.stubEnv('CACHECUP_STALL_SECONDS', '2');
    expect(await call(`process.on('exit', () => { for (;;); }); return 'done';`)).toBe('done');
  });

  it('spares a child that marks its progress', async () => {
    vi.stubEnv('CACHECUP_STALL_SECONDS', '1.5');
    const nap = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100)';
    expect(await call(`for (let i = 0; i < 30; i++) { ${nap}; markProgress(); } return 'done';`)).toBe('done');
  });

  it('spares a policy that is only slow', async () => {
    vi.stubEnv('CACHECUP_STALL_SECONDS', '1.5');
    const body = `
      const update = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      const slow = { name: 'slow', build: () => ({ victim: () => 0, update }) };
      const cache = new ManagedCache(buildPolicy(slow, { config: kitConfig('config1') }));
      for (let i = 0; i < 3000; i++) if (!cache.lookup()) cache.install(true);
      return 'done';`;
    expect(await call(body)).toBe('done');
  });

  it('does not charge a child for the time that its parent was held up', async () => {
    vi.useFakeTimers();
    const onStall = vi.fn();
    const watch = new StallWatch(process.pid, 0.6, onStall);
    watch.isOn = true;
    vi.advanceTimersByTime(500);
    const before = process.cpuUsage();
    while (process.cpuUsage(before).user < 900_000) for (let i = 0; i < 1e6; i++);
    vi.advanceTimersByTime(500);
    watch.stop();
    vi.useRealTimers();
    expect(onStall).not.toHaveBeenCalled();
  });

  it('spares a child that was suspended', async (context) => {
    requireOrSkip(context, process.platform === 'linux', 'Linux');
    vi.stubEnv('CACHECUP_STALL_SECONDS', '1');
    const onEvent = (pid) => sleep(3000).then(() => process.kill(pid, 'SIGCONT'));
    const body = `emit(process.pid); process.kill(process.pid, 'SIGSTOP'); return 'done';`;
    expect(await call(body, { onEvent })).toBe('done');
  });
});

it('ends a spinning child when its parent is killed', async (context) => {
  requireOrSkip(context, process.platform === 'linux', 'Linux');
  const script = `
    import { inChildProcess } from ${dist('base/child/in-child.js')};
    await inChildProcess(process.argv[1], 'work', 0, { onEvent: console.log });`;
  const words = ['--input-type=module', '-e', script, moduleOf('emit(String(process.pid)); for (;;);').href];
  const parent = spawn(process.execPath, words);
  const pid = Number(String(await once(parent.stdout, 'data')));
  expect(isRunning(pid)).toBe(true);
  parent.kill('SIGKILL');
  await expect.poll(() => isRunning(pid), { timeout: 60_000 }).toBe(false);
});
