// The numbers that cross the bridge. They mirror include/bridge/call.h and adapter.h.
import { isChampSimConfig } from '../../machines/champsim/config/config.ts';
import type { BuildContext } from '../../policy/contract.ts';

export const enum Callback {
  Init,
  Victim,
  Update,
  Heartbeat,
  Finish,
  Miss,
  Close,
}

export const enum Field {
  Callback,
  Core,
  Set,
  Way,
  Address,
  PcLow,
  PcHigh,
  VictimAddress,
  Type,
  Hit,
  Cycle,
  Flags,
  Id,
  VirtualLow,
  VirtualHigh,
  Instructions,
}

export const enum Flag {
  IsDetailed = 1,
  IsOwnPrefetch = 2,
  IsWarmup = 4,
}

export const enum Trait {
  TakesDetails = 1,
  HearsMisses = 2,
}

export interface BridgeOptions {
  readonly seed: number;
  /** The run's, for a module that asks whether it is warming up. */
  readonly warmup?: number;
  /** Keeps a second copy of the lines, for `hasWrittenToLines`. */
  readonly watchLines?: boolean;
  /** Hears of each batch of calls, the first `length` numbers of `queue`, and of the answer. */
  readonly onCross?: (queue: Float64Array, length: number, way: number) => void;
}

/** The CRC-2 machine's 4 GHz. */
const KIT_PERIOD_PICOSECONDS = 250;

export function setupOf({ cores, sets, ways, lineBytes, config }: BuildContext, options: BridgeOptions): Float64Array {
  const { seed, warmup = 0, watchLines = false } = options;
  const period = isChampSimConfig(config) ? config.champsim.machine.llc.period : KIT_PERIOD_PICOSECONDS;
  const machine = [period, Number(isChampSimConfig(config))];
  return Float64Array.of(
    cores,
    sets,
    ways,
    Math.log2(lineBytes),
    config.kitNumber,
    seed >>> 0,
    warmup,
    ...machine,
    Number(watchLines),
  );
}
