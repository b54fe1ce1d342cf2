// Nothing is ever freed, and all memory starts as zeros. A part of fixed size takes `memory.data`, whose address is a
// constant in the compiled code. A part that the config sizes takes `allocate`.

const HOST_LINE_BYTES: usize = 64;

export function allocate<T>(bytes: usize): T {
  return changetype<T>((heap.alloc(bytes + HOST_LINE_BYTES) + HOST_LINE_BYTES - 1) & ~(HOST_LINE_BYTES - 1));
}

/** The memory that follows a structure's fields. */
export function trailing<Owner, T>(owner: Owner): T {
  return changetype<T>(changetype<usize>(owner) + offsetof<Owner>());
}

/** An array of numbers or references, with no length and no checks. */
@unmanaged
export class Cells<T> {
  [key: number]: T;

  static allocate<T>(length: i32): Cells<T> {
    return allocate<Cells<T>>(length * sizeof<T>());
  }

  @operator('[]') get(index: i32): T {
    return load<T>(changetype<usize>(this) + index * sizeof<T>());
  }

  @operator('[]=') set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + index * sizeof<T>(), value);
  }
}

/** Structures side by side; returns the first. They have no padding, so some widen a flag to stay aligned. */
export function allocateRows<T>(count: i32): T {
  return allocate<T>(count * offsetof<T>());
}

/** The row that lies `count` rows on. */
export function ahead<T>(row: T, count: i32 = 1): T {
  return changetype<T>(changetype<usize>(row) + count * offsetof<T>());
}

export function rowsBetween<T>(first: T, end: T): i32 {
  return i32((changetype<usize>(end) - changetype<usize>(first)) / offsetof<T>());
}

export function isBefore<T>(row: T, other: T): bool {
  return changetype<usize>(row) < changetype<usize>(other);
}
