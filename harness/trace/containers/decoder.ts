import { InputError } from '../../base/errors.ts';
import type { TraceFile } from '../file.ts';

/** What the module of each container exports. */
export interface Decoder {
  /** The content, in pieces of bounded size, each valid until the next. All that precedes a fault comes first. */
  decode(file: TraceFile): AsyncIterable<Buffer> | Iterable<Buffer>;
  /** Throws if the end of the file shows that it was cut short. Returns the content's size, if the container has it. */
  inspect?(file: TraceFile): number | undefined;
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
