import { spawn } from 'node:child_process';

/** The shell's input ends, with no line read, only if this process dies, however it dies. */
const GUARD = `trap '' HUP INT QUIT TERM; read -r released || kill -s KILL "$1"`;

/**
 * Kills a child if this process ends first, and returns the function that calls this off. A child that spins cannot
 * notice for itself, and a shell that waits for it costs far less to start than a thread.
 */
export function tether(pid: number): () => void {
  const guard = spawn('/bin/sh', ['-c', GUARD, 'cachecup-guard', String(pid)], { stdio: ['pipe', 'ignore', 'ignore'] });
  // Windows has no such shell and needs none: there Node's children end with it.
  guard.on('error', () => {});
  guard.stdin?.on('error', () => {});
  return () => guard.stdin?.end('\n');
}
