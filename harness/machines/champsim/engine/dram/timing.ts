import { Spec } from '../spec';

/** In picoseconds. */
export type Time = u64;

export namespace timing {
  export let tCAS: Time = 0;
  export let tRCD: Time = 0;
  export let tRP: Time = 0;
  export let tRAS: Time = 0;
  export let tREF: Time = 0;
  export let tRFC: Time = 0;
  export let beat: Time = 0;
  export let transfer: Time = 0;
  export let groupGap: Time = 0;

  export function build(dram: Spec): void {
    tCAS = dram.long('tCAS');
    tRCD = dram.long('tRCD');
    tRP = dram.long('tRP');
    tRAS = dram.long('tRAS');
    tREF = dram.long('tREF');
    tRFC = dram.long('tRFC');
    beat = dram.long('beat');
    transfer = dram.long('transfer');
    groupGap = dram.long('groupGap');
  }
}
