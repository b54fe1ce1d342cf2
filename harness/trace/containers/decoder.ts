import { InputError } from '../../base/errors.ts';
import type { TraceFile } from '../file.ts';

/** A place where decoding can begin: its offset in the file, and in the content. */
export interface Entrance {
  readonly position: number;
  readonly contentOffset: number;
}

export const FILE_START: Entrance = { position: 0, contentOffset: 0 };

/** What the module of each container exports. */
export interface Decoder {
  /** The content, in pieces of bounded size, each valid until the next. All that precedes a fault comes first. */
  decode(file: TraceFile, position?: number): AsyncIterable<Buffer> | Iterable<Buffer>;
  /** Throws if the end of the file shows that it was cut short. Returns the content's size, if the container has it. */
  inspect?(file: TraceFile): number | undefined;
  /** The places up to this offset in the content, in order, from which `decode` can go on. By default only the start. */
  entrances?(file: TraceFile, contentOffset: number): Entrance[];
}

export function cutShort(file: TraceFile, container: string): InputError {
  return new InputError(
    `${file.path}: this ${container} file is cut short: its ${file.size} bytes do not finish with the end of a ` +
      'stream. Download or copy it again.',
  );
}

export function damaged(file: TraceFile, container: string, cause: string): InputError {
  return new InputError(`${file.path}: this ${container} file is damaged (${cause}). Download or copy it again.`);
}
