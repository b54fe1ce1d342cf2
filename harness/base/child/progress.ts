const LEAST_GAP_MS = 200;

let report: ((isWatched: boolean) => void) | undefined;
let reportedAt = 0;
let unwatchedWorks = 0;

export function reportProgressTo(listener: (isWatched: boolean) => void): void {
  report = listener;
}

/**
 * Tells the parent process, if there is one, that this is no endless loop. Each turn of the event loop does so
 * already, so only work that holds the thread for many seconds need call it. It costs one reading of the clock.
 */
export function markProgress(): void {
  if (report && performance.now() - reportedAt >= LEAST_GAP_MS) tell(0);
}

/**
 * For work that runs none of a policy's code and may be silent for any time, such as reading a slow disk: the parent
 * does not look for an endless loop until it is done. It costs two messages.
 */
export async function unwatched<Result>(work: () => Promise<Result>): Promise<Result> {
  tell(1);
  try {
    return await work();
  } finally {
    tell(-1);
  }
}

export function unwatchedSync<Result>(work: () => Result): Result {
  tell(1);
  try {
    return work();
  } finally {
    tell(-1);
  }
}

function tell(change: number): void {
  unwatchedWorks += change;
  reportedAt = performance.now();
  report?.(unwatchedWorks === 0);
}
