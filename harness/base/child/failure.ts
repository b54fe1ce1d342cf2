import { InputError, RunError } from '../errors.ts';
import type { Message } from './messages.ts';

const LAST_LINES = 6;

const SIGNAL_CAUSES: Partial<Record<NodeJS.Signals, string>> = {
  SIGSEGV: 'crashed with a segmentation fault: look for an index out of range or a bad pointer',
  SIGBUS: 'crashed with a bus error: look for an index out of range or a bad pointer',
  SIGFPE: 'crashed with an arithmetic error: look for a division by zero',
  SIGILL: 'crashed on an illegal instruction',
  SIGABRT: 'aborted',
  SIGKILL: 'was killed, perhaps because the machine ran out of memory',
};

/** Why a child that gave no answer ended, as the rest of a sentence about it. */
export function causeOfExit(code: number | null, signal: NodeJS.Signals | null, stderr: string): string {
  if (stderr.includes('JavaScript heap out of memory')) return 'ran out of memory';
  if (signal) return `${SIGNAL_CAUSES[signal] ?? 'was stopped'} (${signal})`;
  return `exited with code ${code} before its work was done`;
}

/** Whether the C library's allocator had the last word. */
export function showsDamagedHeap(signal: NodeJS.Signals | null, stderr: string): boolean {
  return signal === 'SIGABRT' && /(\(\): |corrupt|double free).*\n*$/.test(stderr);
}

export function withLastWords(sentence: string, printed: string): string {
  const lines = printed.split('\n').filter((line) => line.trim() !== '');
  if (lines.length === 0) return sentence;
  const quoted = lines.slice(-LAST_LINES).map((line) => `  ${line.replace(/\p{Cc}/gu, ' ').slice(0, 300)}`);
  return [`${sentence} Its last output:`, ...quoted].join('\n');
}

/** The error that the child threw. Any but an `InputError` means that the run failed. */
export function revive({ name, message, stack }: Extract<Message, { kind: 'error' }>): Error {
  const error = name === 'InputError' ? new InputError(message) : new RunError(message);
  error.stack = stack;
  return error;
}
