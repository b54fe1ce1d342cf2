import type { Config } from '../../policy/config.ts';
import type { Table } from '../measure/table.ts';
import { seenBitsOf, type Usage } from '../measure/usage.ts';
import type { Range, Watcher } from '../measure/watcher.ts';
import { trimBits } from './dead-bits.ts';
import { seekSets, trimSets } from './dead-sets.ts';
import type { Replayer } from './replayer.ts';
import type { Trimmer } from './trimmer.ts';
import { wipesOfCut, wipesOfRanges } from './wipes.ts';

/** What a probe was seen to store, less what wiping has shown that no decision reads. */
export class Prover {
  private readonly tables: readonly Table[];
  private readonly others: readonly Usage[];
  private readonly samples: readonly (readonly number[])[];

  constructor(
    private readonly watcher: Watcher,
    private readonly replayer: Replayer,
    private readonly config: Config,
  ) {
    this.tables = watcher.tables();
    this.others = watcher.otherUsages(this.tables);
    this.samples = watcher.sampledSets([...this.tables]);
  }

  /** Of these symbols, or of all. */
  usages(symbols?: readonly string[]): Usage[] {
    const others = this.others.filter(({ symbol }) => symbols?.includes(symbol) ?? true);
    return [
      ...(symbols ? this.tablesOf(symbols) : this.tables).flatMap((table) => table.usage(this.samples)),
      ...others,
    ];
  }

  /** Whether the decisions stay the same when these symbols and ranges are wiped whole. */
  isIdle(symbols: readonly string[], ranges: readonly Range[] = []): boolean {
    return this.replayer.accepts(
      {},
      wipesOfRanges([...symbols.flatMap((name) => this.watcher.rangesOf(name)), ...ranges]),
    );
  }

  /** Wipes parts of these symbols until what is left `fits` a row of `paidBits`, or no more can go. */
  prove(symbols: readonly string[], paidBits: number, fits: (usages: readonly Usage[]) => boolean): void {
    let isDone = false;
    const trimmer = this.trimmer(
      false,
      () => isDone,
      () => {
        isDone = fits(this.usages(symbols));
      },
    );
    const tables = this.tablesOf(symbols);
    for (const table of tables) trimBits(table, trimmer);
    for (const table of tables) trimSets(table, trimmer);
    for (const table of tables) seekSets(table, trimmer, paidBits / seenBitsOf(table.usage()));
  }

  /** Wipes what is plainly dead in these symbols. */
  trim(symbols: readonly string[]): void {
    const trimmer = this.trimmer(true, () => false);
    for (const table of this.tablesOf(symbols)) {
      trimSets(table, trimmer);
      trimBits(table, trimmer);
    }
  }

  private tablesOf(symbols: readonly string[]): Table[] {
    return this.tables.filter(({ shape }) => symbols.includes(shape.symbol));
  }

  private trimmer(isDrafting: boolean, isDone: () => boolean, onCut?: () => void): Trimmer {
    const { replayer, samples } = this;
    return {
      isDrafting,
      isDone,
      samples,
      sets: this.config.llc.sets,
      tries(table, cut) {
        if (!replayer.accepts(table, wipesOfCut(table, cut))) return false;
        table.cut = cut;
        onCut?.();
        return true;
      },
      revert(table, cut) {
        table.cut = cut;
        replayer.revert(table, wipesOfCut(table, cut));
      },
    };
  }
}
