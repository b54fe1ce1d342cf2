import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

let collect: (() => void) | undefined;

function exposeCollector(): () => void {
  const wasExposed = 'gc' in globalThis;
  setFlagsFromString('--expose-gc');
  const collector = runInNewContext('gc');
  // The audit's sandboxes must not get it.
  if (!wasExposed) setFlagsFromString('--no-expose-gc');
  return collector;
}

/**
 * Call it when the process may be about to end. An ending Node waits for V8's background compiler and collects no
 * garbage meanwhile, so it hangs for good if the compiler needs a collection in order to allocate. Our large buffers
 * count against a small heap's limit, which makes that likely. A full collection leaves the compiler room.
 */
export function avoidExitDeadlock(): void {
  collect ??= exposeCollector();
  collect();
}

/** For a library function that uses much memory, since its caller may end as soon as it returns. */
export function safeToExitAfter<Work extends (...values: never[]) => Promise<unknown>>(work: Work): Work {
  return ((...values) => work(...values).finally(avoidExitDeadlock)) as Work;
}
