import { Memo } from '../../base/memo.ts';

/** Part of the key of every screened result. Raise it when a replay or an estimate can come out otherwise. */
export const SCREENING_VERSION = 2;

/** What makes the rough machine's core take as long under LRU as the real one did. */
export interface Calibration {
  /** For each window, the cycles that a nominal cycle takes. */
  readonly paces: readonly number[];
  /** The real cycles over the rough ones, where no pace closes the gap. */
  readonly scale: number;
}

/** A `Calibration` for each core of the workload whose stream has this name. */
export function calibrationMemo(streamName: string): Memo<Calibration[]> {
  return new Memo('estimates', [SCREENING_VERSION, streamName]);
}
