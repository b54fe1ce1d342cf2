import type { Program } from '../../trace/recorder/program.ts';

export interface RecordProgress {
  readonly step: 'profiling' | 'skipping' | 'taking';
  /** In instructions: of the program while profiling or skipping, and of the window while taking. */
  readonly done: number;
  /** Null if it is not known. */
  readonly total: number | null;
}

export interface RecordOptions extends Program {
  /** The trace. Its ending chooses the container: `.xz`, `.gz`, `.zst` or `.bz2`. */
  readonly output: string;
  /** How many instructions a window has. */
  readonly instructions: number;
  /** How many to pass over first. By default none. */
  readonly skip?: number;
  /** Picks up to this many windows that stand for the whole run. */
  readonly simpoints?: number;
  /** With `simpoints`: each trace starts this long before its window. */
  readonly warmup?: number;
  /** With `simpoints`: how many instructions after the skip to pick from. By default all. */
  readonly span?: number;
  /** Stops the program and removes what is unfinished; the call then throws the signal's reason. */
  readonly signal?: AbortSignal;
  onProgress?(progress: RecordProgress): void;
  onWarning?(message: string): void;
}

export interface RecordedTrace {
  readonly path: string;
  /** How many of the program's instructions come before it. */
  readonly skip: number;
  readonly instructions: number;
  readonly fileBytes: number;
  /** The share of the run that it stands for: 1 without `simpoints`. */
  readonly weight: number;
}

export interface RecordReport {
  readonly version: 1;
  readonly command: readonly string[];
  readonly traces: readonly RecordedTrace[];
  /** With `simpoints`: the experiment file that holds the weights. */
  readonly experiment: string | null;
}
