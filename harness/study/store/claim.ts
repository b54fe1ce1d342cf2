import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { utimes } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname } from 'node:path';

const RENEW_MS = 5_000;
const LAPSE_MS = 30_000;

/** Tells other batches that a run is under way. It only saves work: two that run the same thing store the same bytes. */
export interface Claim {
  release(): void;
}

function hasEnded(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

function isAbandoned(path: string): boolean {
  try {
    const [host, pid] = readFileSync(path, 'utf8').split('\n');
    return (host === hostname() && hasEnded(Number(pid))) || Math.abs(Date.now() - statSync(path).mtimeMs) > LAPSE_MS;
  } catch {
    return false;
  }
}

/** Undefined if a live process holds the claim. */
export function tryToClaim(path: string): Claim | undefined {
  const remove = (): void => rmSync(path, { force: true });
  mkdirSync(dirname(path), { recursive: true });
  if (isAbandoned(path)) remove();
  try {
    writeFileSync(path, `${hostname()}\n${process.pid}\n`, { flag: 'wx' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return undefined;
    remove();
    throw error;
  }
  // A claim that cannot be renewed lapses, which is harmless.
  const renewal = setInterval(() => utimes(path, new Date(), new Date()).catch(() => {}), RENEW_MS).unref();
  return {
    release(): void {
      clearInterval(renewal);
      remove();
    },
  };
}
