import type { Storage, Table } from 'cachecup/policy';

/** Predicted values, each with a 2-bit confidence that other observations must wear down before they replace it. */
export class ConfidentValues {
  private readonly values: Table;
  private readonly confidences: Table;

  constructor(storage: Storage, name: string, entries: number, bits: number) {
    this.values = storage.table(name, { entries, bits });
    this.confidences = storage.table(`${name} confidence`, { entries, bits: 2, saturate: true });
  }

  value(entry: number): number {
    return this.values.get(entry);
  }

  confidence(entry: number): number {
    return this.confidences.get(entry);
  }

  reset(entry: number, value: number): void {
    this.values.set(entry, value);
    this.confidences.set(entry, 0);
  }

  observe(entry: number, value: number): void {
    if (this.values.get(entry) === value) this.confidences.add(entry, 1);
    else if (this.confidences.get(entry) > 0) this.confidences.add(entry, -1);
    else this.values.set(entry, value);
  }
}
