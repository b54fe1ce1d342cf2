import { RECORD_LAYOUTS } from '../formats/format.ts';
import { TraceWriter } from '../writer.ts';
import { checkEnding, shortError, withCommas } from './endings.ts';
import { type PassObserver, runPass } from './pass.ts';
import type { Program } from './program.ts';
import { RecordBuilder } from './record-builder.ts';

/** A stretch of a program's instructions, and the trace that it goes to. */
export interface Window {
  readonly path: string;
  readonly skip: number;
  readonly instructions: number;
}

const RECORD_BYTES = RECORD_LAYOUTS.standard.bytes;

class Take {
  readonly writer: TraceWriter;
  missing: number;

  constructor(readonly window: Window) {
    this.writer = new TraceWriter(window.path);
    this.missing = window.instructions;
  }

  offer(records: Uint8Array, position: number): void {
    const start = Math.max(0, this.window.skip - position);
    const end = Math.min(records.length / RECORD_BYTES, this.window.skip + this.window.instructions - position);
    if (start >= end) return;
    this.writer.write(records.subarray(start * RECORD_BYTES, end * RECORD_BYTES));
    this.missing -= end - start;
    if (this.missing === 0) this.writer.end();
  }
}

class Taker extends RecordBuilder {
  constructor(
    private readonly takes: readonly Take[],
    observer: PassObserver,
  ) {
    super((records, position) => {
      for (const take of takes) take.offer(records, position);
      observer.onPosition?.(position + records.length / RECORD_BYTES);
    });
  }

  async settle(): Promise<void> {
    for (const { writer } of this.takes) await writer.ready();
  }
}

/** Records windows in one run of the program. They may overlap. Either every trace is written whole, or none is. */
export async function recordWindows(
  program: Program,
  windows: readonly Window[],
  observer: PassObserver,
): Promise<void> {
  const takes: Take[] = [];
  try {
    for (const window of windows.toSorted((one, other) => one.skip - other.skip)) takes.push(new Take(window));
    const flags = takes.map(({ window: { skip, instructions } }) => `--window=${skip},${skip + instructions}`);
    const taker = new Taker(takes, observer);
    const ending = await runPass(program, flags, taker, observer);
    taker.flush();
    const short = takes.find(({ missing }) => missing > 0)?.window;
    if (short) {
      checkEnding(program, ending);
      const wanted =
        ending.position <= short.skip
          ? `before the window, which starts at ${withCommas(short.skip)}`
          : `with only ${withCommas(ending.position - short.skip)} of the window's ${withCommas(short.instructions)}`;
      throw shortError(program, ending, wanted);
    }
    if (ending.hasThreads)
      observer.onWarning?.(`${program.command[0]} started threads; only its main one is recorded.`);
    if (ending.hasForked) observer.onWarning?.(`${program.command[0]} started processes, which are not recorded.`);
    for (const { writer } of takes) await writer.finish();
    for (const { writer } of takes) writer.commit();
  } finally {
    await Promise.all(takes.map(({ writer }) => writer.close()));
  }
}
