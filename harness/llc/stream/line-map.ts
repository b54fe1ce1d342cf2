const SHARDS = 4096;

/** A number for each line. It is many Maps, since one holds only 2^24 keys and is slow with keys beyond 32 bits. */
export class LineMap {
  private readonly shards = Array.from({ length: SHARDS }, () => new Map<number, number>());

  get(line: number): number | undefined {
    return this.shards[line & (SHARDS - 1)].get(Math.floor(line / SHARDS));
  }

  set(line: number, value: number): void {
    this.shards[line & (SHARDS - 1)].set(Math.floor(line / SHARDS), value);
  }
}
