export const TRACE_FORMATS = ['standard', 'cloudsuite'] as const;
export type TraceFormat = (typeof TRACE_FORMATS)[number];

/** Byte offsets of a record's fields. The pc is at 0, is-branch at 8, taken at 9 and the destination registers at 10. */
export interface RecordLayout {
  readonly bytes: number;
  /** How many destination registers there are, and how many store addresses. */
  readonly destinations: number;
  readonly sourceRegisters: number;
  readonly stores: number;
  readonly loads: number;
  /** The instruction ASID, which the data ASID follows; -1 if the format has none. */
  readonly asids: number;
}

export const RECORD_LAYOUTS: Readonly<Record<TraceFormat, RecordLayout>> = {
  standard: { bytes: 64, destinations: 2, sourceRegisters: 12, stores: 16, loads: 32, asids: -1 },
  cloudsuite: { bytes: 96, destinations: 4, sourceRegisters: 14, stores: 24, loads: 56, asids: 88 },
};
