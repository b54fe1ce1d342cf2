import { deserialize, serialize } from 'node:v8';

/** What the parent writes to the child's stdin, one to a line. */
export interface Job {
  readonly moduleUrl: string;
  readonly exportName: string;
  readonly argument: unknown;
  /** The child ends with its answer, and does not wait for another job. */
  readonly isLast?: boolean;
}

/** What the child writes to `MESSAGE_FD`, one to a line. Any message shows that it is making progress. */
export type Message =
  | { readonly kind: 'progress'; readonly isWatched: boolean }
  | { readonly kind: 'event'; readonly event: unknown }
  | { readonly kind: 'result'; readonly value: unknown }
  | { readonly kind: 'error'; readonly name: string; readonly message: string; readonly stack?: string };

export const MESSAGE_FD = 3;

/** Not JSON, which would lose Infinity, maps and typed arrays. */
export function encode(value: Job | Message): string {
  return `${serialize(value).toString('base64')}\n`;
}

export function decode<T extends Job | Message>(line: string): T {
  return deserialize(Buffer.from(line, 'base64'));
}
