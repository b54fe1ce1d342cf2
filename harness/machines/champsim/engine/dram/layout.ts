import { Spec } from '../spec';
import { log2 } from '../units';

/** Where a line lies in DRAM. From its low end it holds: channel, bank group, bank, column, rank, row. */
export namespace layout {
  let channelBits = 0;
  let groupBits = 0;
  let bankBits = 0;
  let rankShift = 0;
  let rankBits = 0;
  let rowBits = 0;

  export function build(dram: Spec): void {
    channelBits = log2(dram.int('channels'));
    groupBits = log2(dram.int('bankGroups'));
    bankBits = log2(dram.int('banks'));
    rankShift = channelBits + groupBits + bankBits + log2(dram.int('columns'));
    rankBits = log2(dram.int('ranks'));
    rowBits = i32(ctz(dram.long('rows')));
  }

  export function banksPerChannel(): i32 {
    return 1 << (rankBits + groupBits + bankBits);
  }

  export function rowOf(line: u64): i64 {
    return field(line, rankShift + rankBits, rowBits);
  }

  export function channelOf(line: u64): i32 {
    return channelBits === 0 ? 0 : i32(field(line, 0, channelBits) ^ (popcnt(rowOf(line)) & 1));
  }

  /** Its number in the channel. The row's pieces scramble the group and the bank. */
  export function bankOf(line: u64): i32 {
    let scrambled = line >> channelBits;
    for (let row = rowOf(line); row !== 0; row >>= groupBits + bankBits) scrambled ^= row;
    const group = (field(line, rankShift, rankBits) << groupBits) | field(scrambled, 0, groupBits);
    return i32((group << bankBits) | field(scrambled, groupBits, bankBits));
  }

  /** The groups of all ranks are numbered together. */
  export function groupOf(bank: i32): i32 {
    return bank >> bankBits;
  }

  function field(value: u64, shift: i32, bits: i32): u64 {
    return (value >> shift) & ((u64(1) << bits) - 1);
  }
}
