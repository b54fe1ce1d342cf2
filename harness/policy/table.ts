import { RunError } from '../base/errors.ts';

export interface TableShape {
  readonly entries: number;
  /** 0 to 53, or Infinity in a reference model, whose storage is then unbounded. */
  readonly bits: number;
  /** Two's complement. */
  readonly signed?: boolean;
  /** One value for all entries, or a function of the index. 0 by default. */
  readonly initial?: number | ((index: number) => number);
  /** Clamps a value that does not fit, instead of failing. */
  readonly saturate?: boolean;
}

/** An array of whole numbers of a fixed width. A bad index, or a value that does not fit, is an error. */
export interface Table {
  readonly entries: number;
  readonly min: number;
  readonly max: number;
  get(index: number): number;
  set(index: number, value: number): void;
  /** Adds `amount`, which may be negative, and returns what the entry then holds. */
  add(index: number, amount: number): number;
  /** The lowest of the `count` entries from `start` that holds `value`, counted from `start`; or -1. */
  find(value: number, start: number, count: number): number;
}

export type Cells = Int32Array | Float64Array;

/** A table together with the cells behind it, which only the harness sees. */
export interface BackedTable {
  readonly table: Table;
  readonly cells: Cells;
}

/** The slow paths of a table: what to do about a bad index or value. */
class Guard {
  readonly min: number;
  readonly max: number;

  constructor(
    private readonly name: string,
    readonly shape: TableShape,
  ) {
    const magnitude = 2 ** (shape.signed ? shape.bits - 1 : shape.bits);
    this.min = shape.signed ? -magnitude : 0;
    this.max = magnitude - 1;
  }

  failIndex(index: number): never {
    throw new RunError(`table "${this.name}" has ${this.shape.entries} entries, so index ${index} is out of range.`);
  }

  fit(value: number): number {
    const isWhole = Number.isInteger(value);
    if (isWhole && this.shape.saturate) return Math.min(this.max, Math.max(this.min, value));
    const fix = isWhole ? 'Mask the value, widen the table or give it `saturate: true`.' : 'Store a whole number.';
    throw new RunError(
      `table "${this.name}" holds ${this.shape.bits} bits (${this.min} to ${this.max}), so ${value} does not fit. ${fix}`,
    );
  }
}

/**
 * Values that fit 32 signed bits. It is a class apart from `WideTable` so that V8 keeps them as integers.
 * An index must be a number, or `get('buffer')` would hand out the cells. Optimized code drops that test.
 */
class NarrowTable implements Table {
  readonly entries: number;
  readonly min: number;
  readonly max: number;
  readonly #cells: Int32Array;
  readonly #guard: Guard;

  constructor(cells: Int32Array, guard: Guard) {
    this.entries = cells.length;
    this.min = guard.min | 0;
    this.max = guard.max | 0;
    this.#cells = cells;
    this.#guard = guard;
  }

  get(index: number): number {
    return (typeof index === 'number' ? this.#cells[index] : undefined) ?? this.#guard.failIndex(index);
  }

  set(index: number, value: number): void {
    if (typeof index !== 'number' || this.#cells[index] === undefined) this.#guard.failIndex(index);
    this.#cells[index] =
      (value | 0) === value && value >= this.min && value <= this.max ? value : this.#guard.fit(value);
  }

  add(index: number, amount: number): number {
    this.set(index, this.get(index) + amount);
    return this.#cells[index];
  }

  find(value: number, start: number, count: number): number {
    for (let place = 0; place < count; place++) if (this.get(start + place) === value) return place;
    return -1;
  }
}

class WideTable implements Table {
  readonly entries: number;
  readonly min: number;
  readonly max: number;
  readonly #cells: Float64Array;
  readonly #guard: Guard;

  constructor(cells: Float64Array, guard: Guard) {
    this.entries = cells.length;
    this.min = guard.min;
    this.max = guard.max;
    this.#cells = cells;
    this.#guard = guard;
  }

  get(index: number): number {
    return (typeof index === 'number' ? this.#cells[index] : undefined) ?? this.#guard.failIndex(index);
  }

  set(index: number, value: number): void {
    if (typeof index !== 'number' || this.#cells[index] === undefined) this.#guard.failIndex(index);
    const fits = value >= this.min && value <= this.max && Math.floor(value) === value;
    // Adding 0 turns -0 into 0, whose sign would be a bit that nobody paid for.
    this.#cells[index] = (fits ? value : this.#guard.fit(value)) + 0;
  }

  add(index: number, amount: number): number {
    this.set(index, this.get(index) + amount);
    return this.#cells[index];
  }

  find(value: number, start: number, count: number): number {
    for (let place = 0; place < count; place++) if (this.get(start + place) === value) return place;
    return -1;
  }
}

// Policies that are screened together share these.
Object.freeze(NarrowTable.prototype);
Object.freeze(WideTable.prototype);

/** `shared` gives it the cells of a table of the same shape, which may belong to another global scope. */
export function createTable(name: string, shape: TableShape, shared?: Cells): BackedTable {
  const guard = new Guard(name, shape);
  const isNarrow = guard.max < 2 ** 31;
  const cells = shared?.fill(0) ?? (isNarrow ? new Int32Array(shape.entries) : new Float64Array(shape.entries));
  const table = isNarrow ? new NarrowTable(cells as Int32Array, guard) : new WideTable(cells as Float64Array, guard);
  // Frozen, so that a policy cannot widen its own limits.
  Object.freeze(table);
  const { initial } = shape;
  if (typeof initial === 'function') {
    for (let index = 0; index < shape.entries; index++) table.set(index, initial(index));
  } else if (initial !== undefined && shape.entries > 0) {
    table.set(0, initial);
    cells.fill(cells[0]);
  }
  return { table, cells };
}
