const LEAST_GAP_MS = 200;

let report: (() => void) | undefined;
let reportedAt = 0;

export function reportProgressTo(listener: () => void): void {
  report = listener;
}

/**
 * Tells the parent process, if there is one, that this is no endless loop. Each turn of the event loop does so
 * already, so only work that holds the thread for many seconds need call it. It costs one reading of the clock.
 */
export function markProgress(): void {
  if (!report) return;
  const now = performance.now();
  if (now - reportedAt < LEAST_GAP_MS) return;
  reportedAt = now;
  report();
}
