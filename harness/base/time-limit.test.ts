import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { repeatableWithTimeLimit } from './time-limit.ts';

const nap = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

beforeEach(() => vi.stubEnv('CACHECUP_AUDIT_TIMEOUT', '0.5'));
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const useCpu = (seconds) => vi.spyOn(process, 'cpuUsage').mockReturnValue({ user: seconds * 1e6, system: 0 });

it('starts work over that was held up, but not for ever', () => {
  useCpu(0);
  const work = vi.fn(() => 'done').mockImplementationOnce(() => nap(5000));
  expect(repeatableWithTimeLimit(work)).toBe('done');
  expect(() => repeatableWithTimeLimit(() => nap(5000))).toThrow('did not return within 0.5 s');
});

it('stops at once work that used its time', () => {
  useCpu(0.4);
  const work = vi.fn(() => nap(5000));
  expect(() => repeatableWithTimeLimit(work)).toThrow('endless loop');
  expect(work).toHaveBeenCalledTimes(1);
});
