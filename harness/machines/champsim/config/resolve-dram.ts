import { DRAM_DEFAULTS, type DramKeys } from './file.ts';
import type { DramSpec } from './machine.ts';
import { periodOf } from './values.ts';

const LINE_BYTES = 64;

export function resolveDram(given: DramKeys = {}): DramSpec {
  const keys = { ...DRAM_DEFAULTS, ...given };
  const { channels, ranks, bankgroups, banks, bank_rows, channel_width } = keys;
  const dataRate = keys.frequency ?? keys.data_rate;
  const bankColumns = keys.columns === undefined ? keys.bank_columns : 8 * keys.columns;
  const period = periodOf(dataRate / 2);
  const beat = periodOf(dataRate);
  const beatsPerLine = LINE_BYTES / channel_width;
  const cells = bank_rows * bankColumns * banks * bankgroups;
  const time = (periods: number): number => Math.floor(periods) * period;
  return {
    period,
    beat,
    channels,
    ranks,
    bankGroups: bankgroups,
    banks,
    rows: bank_rows,
    columns: bankColumns / beatsPerLine,
    channelWidth: channel_width,
    bytes: cells * channel_width * ranks * channels,
    rqSize: keys.rq_size,
    wqSize: keys.wq_size,
    tCAS: time(keys.tCAS),
    tRCD: time(keys.tRCD),
    tRP: time(keys.tRP),
    tRAS: time(keys.tRAS),
    // ChampSim rounds this down to whole microseconds.
    tREF: 1_000_000 * Math.floor(Math.floor(1000 * keys.refresh_period) / keys.refreshes_per_period),
    tRFC: Math.floor(Math.sqrt(8 * Math.floor(cells / 2 ** 30)) * period * Math.floor(keys.tRAS)),
    transfer: beatsPerLine * beat,
    groupGap: Math.max(1, Math.floor(beatsPerLine / 3)) * beat,
  };
}
