// The program that `inChildProcess` starts: it reads a job, does it and answers, until its input ends.
import { readSync, writeFileSync } from 'node:fs';
import { Writable } from 'node:stream';
import { messageOf } from '../errors.ts';
import { decode, encode, type Job, MESSAGE_FD, type Message } from './messages.ts';
import { markProgress, reportProgressTo, unwatched } from './progress.ts';

const PULSE_MS = 250;
const NEWLINE = 10;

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

/** The parent sends a job only when the last is answered, so a line's end is that of what has come. */
function readJob(): Job | undefined {
  const buffer = Buffer.allocUnsafe(65_536);
  const readSome = (): number => readSync(0, buffer, 0, buffer.length, null);
  let line = '';
  for (let count = readSome(); count > 0; count = readSome()) {
    line += buffer.toString('latin1', 0, count);
    if (buffer[count - 1] === NEWLINE) return decode<Job>(line);
  }
  return undefined;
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
  for (let job = readJob(); job; job = job.isLast ? undefined : readJob()) {
    const { moduleUrl, exportName, argument } = job;
    const work = (await unwatched(() => import(moduleUrl)))[exportName];
    send({ kind: 'result', value: await work(argument, (event: unknown) => send({ kind: 'event', event })) });
  }
  process.exit(0);
} catch (error) {
  fail(error);
}
