// ChampSim's config format, as `configs/champsim.schema.json` describes it.
import type { PrivateCacheName, Simulator } from './machine.ts';

type Numbers<Key extends string> = { readonly [Name in Key]?: number };
type Switch = boolean | 0 | 1;
type PagingLevel = 2 | 3 | 4 | 5;
type WalkerLimit = 'rq_size' | 'max_read' | 'max_write';

export const CORE_DEFAULTS = {
  frequency: 4000,
  ifetch_buffer_size: 64,
  decode_buffer_size: 32,
  dispatch_buffer_size: 32,
  register_file_size: 128,
  rob_size: 352,
  lq_size: 128,
  sq_size: 72,
  scheduler_size: 128,
  fetch_width: 6,
  decode_width: 6,
  dispatch_width: 6,
  execute_width: 4,
  lq_width: 2,
  sq_width: 2,
  retire_width: 5,
  mispredict_penalty: 1,
  decode_latency: 1,
  dispatch_latency: 1,
  schedule_latency: 0,
  execute_latency: 0,
};

export const DRAM_DEFAULTS = {
  data_rate: 3200,
  channels: 1,
  ranks: 1,
  bankgroups: 8,
  banks: 4,
  bank_rows: 65536,
  bank_columns: 1024,
  channel_width: 8,
  rq_size: 64,
  wq_size: 64,
  tCAS: 24,
  tRCD: 24,
  tRP: 24,
  tRAS: 52,
  refresh_period: 32,
  refreshes_per_period: 8192,
};

export interface CacheKeys
  extends Numbers<'sets' | 'log2_sets' | 'ways' | 'log2_ways' | 'log2_size' | 'frequency'>,
    Numbers<'latency' | 'hit_latency' | 'fill_latency' | 'max_tag_check' | 'max_fill' | 'max_read' | 'max_write'>,
    Numbers<'mshr_size' | 'rq_size' | 'wq_size' | 'pq_size'> {
  readonly size?: number | string;
  readonly replacement?: string;
  readonly prefetcher?: string;
  readonly prefetch_as_load?: Switch;
  readonly virtual_prefetch?: Switch;
  readonly prefetch_activate?: string | readonly string[];
}

export type WalkerKeys = Numbers<
  `pscl${PagingLevel}_${'set' | 'way'}` | WalkerLimit | `ptw_${WalkerLimit}` | 'frequency'
>;
export type DramKeys = Numbers<keyof typeof DRAM_DEFAULTS | 'frequency' | 'columns' | 'rows'>;

export interface CoreKeys
  extends Numbers<keyof typeof CORE_DEFAULTS>,
    Readonly<Partial<Record<PrivateCacheName, CacheKeys>>> {
  readonly branch_predictor?: string;
  readonly btb?: string;
  readonly DIB?: Numbers<'sets' | 'ways' | 'window_size'>;
  readonly PTW?: WalkerKeys;
}

export interface SharedKeys {
  readonly name?: string;
  readonly simulator?: Simulator;
  readonly budgetBitsPerCore?: number;
  readonly LLC?: CacheKeys;
  readonly physical_memory?: DramKeys;
  readonly virtual_memory?: { readonly minor_fault_penalty?: number; readonly randomization?: number | boolean };
}

export interface ChampSimFile extends SharedKeys, CoreKeys {
  readonly num_cores?: number;
  readonly ooo_cpu?: readonly CoreKeys[];
}

/** One or more files as a single one, in which every core has its own keys. */
export interface MergedFile extends SharedKeys {
  readonly num_cores: number;
  readonly ooo_cpu: readonly CoreKeys[];
}
