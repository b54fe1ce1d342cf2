// The program that `inChildProcess` starts: it reads one job, does it, and answers.
import { readFileSync, writeFileSync } from 'node:fs';
import { Writable } from 'node:stream';
import { messageOf } from '../errors.ts';
import { decode, encode, type Job, MESSAGE_FD, type Message } from './messages.ts';
import { markProgress, reportProgressTo, unwatched } from './progress.ts';

const PULSE_MS = 250;

/** Synchronous, so that what was sent before a crash arrives. */
function send(message: Message): void {
  writeFileSync(MESSAGE_FD, encode(message));
}

/** Node's own streams would queue text and make the pipe non-blocking, so C code's printing could overtake or be lost. */
function printSynchronously(name: 'stdout' | 'stderr', fd: number): void {
  const stream = new Writable({
    write(chunk: Buffer, _encoding, done): void {
      writeFileSync(fd, chunk);
      done();
    },
  });
  Object.defineProperty(process, name, { value: stream });
}

function fail(error: unknown): never {
  const { name = 'Error', stack } = Object(error) as Partial<Error>;
  send({ kind: 'error', name: String(name), message: messageOf(error), stack: stack && String(stack) });
  process.exit(1);
}

printSynchronously('stdout', 1);
printSynchronously('stderr', 2);
reportProgressTo((isWatched) => send({ kind: 'progress', isWatched }));
setInterval(markProgress, PULSE_MS).unref();
process.on('uncaughtException', fail);

try {
  const job = decode<Job>(readFileSync(0, 'utf8'));
  const work = (await unwatched(() => import(job.moduleUrl)))[job.exportName];
  send({ kind: 'result', value: await work(job.argument, (event: unknown) => send({ kind: 'event', event })) });
  process.exit(0);
} catch (error) {
  fail(error);
}
