/** The call or an input is wrong (exit 2). The message names the file, the cause and the fix. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** A check, a policy or a run failed (exit 1). */
export class RunError extends Error {
  override readonly name = 'RunError';
}

export function messageOf(error: unknown): string {
  // Not `instanceof Error`: a policy under audit throws errors of another global scope.
  return typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
}
