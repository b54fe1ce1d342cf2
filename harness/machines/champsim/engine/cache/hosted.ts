import { ModuleCall, Replacement, Type } from '../../protocol';
import { Flag, Request } from '../channel/request';
import { Block } from './blocks';
import { Cache } from './cache';
import { writeBack } from './fills';
import { Lower } from './levels';
import { prefetch } from './prefetchers';

/** Each returns the way. That is the number of ways for a bypass or the side buffer, and -1 for a miss. */
declare function lookUpLine(address: f64, core: i32, type: i32, pcLow: u32, pcHigh: u32, history: i32): i32;
declare function installLine(address: f64, core: i32, type: i32, pcLow: u32, pcHigh: u32, history: i32): i32;
declare function showStream(address: f64): void;

/** Only `Victim` has an answer, which the host has checked. */
declare function callModule(
  call: ModuleCall,
  way: i32,
  address: f64,
  core: i32,
  type: i32,
  pcLow: u32,
  pcHigh: u32,
  virtualLow: u32,
  virtualHigh: u32,
  id: f64,
  isOwnPrefetch: bool,
): i32;

/**
 * An LLC whose replacement is the host's. With a module, the blocks are the engine's. With a cachecup policy the host
 * has the lines, and the blocks only remember which were prefetched.
 */
export namespace hosted {
  export let llc = changetype<Cache<Lower>>(0);
  /** The request that the host is looking at. */
  let shown = changetype<Request>(0);
  /** Stands for any line of a policy's side buffer. */
  const aside = changetype<Block>(memory.data(offsetof<Block>()));

  export function lookUp(request: Request): Block | null {
    const blocks = llc.blocks;
    if (blocks.replacement === Replacement.Policy) {
      const pc = request.pc;
      const way = lookUpLine(
        f64(i64(request.address)),
        request.core,
        request.type,
        u32(pc),
        u32(pc >> 32),
        request.history,
      );
      if (way < 0) return null;
      return way < blocks.ways ? blocks.rowAt(blocks.setOf(request.key), way) : aside;
    }
    const block = blocks.find(request.key);
    if (block !== null) tell(ModuleCall.Hit, request, block.way);
    else if (llc.reportsMisses) tell(ModuleCall.Miss, request, blocks.ways);
    return block;
  }

  /** Chooses the way and tells of the fill at once, since DRAM's channel never refuses a writeback. */
  export function install(request: Request): i32 {
    const blocks = llc.blocks;
    if (blocks.replacement === Replacement.Policy) {
      const pc = request.pc;
      shown = request;
      return installLine(
        f64(i64(request.address)),
        request.core,
        request.type,
        u32(pc),
        u32(pc >> 32),
        request.history,
      );
    }
    let way = blocks.lowestEmpty(blocks.setOf(request.key));
    if (way < 0) way = tell(ModuleCall.Victim, request, 0);
    tell(ModuleCall.Fill, request, way);
    return way;
  }

  /** For a lookup that hit, or whose miss got through. */
  export function followStream(request: Request): void {
    if (request.type !== Type.Load && request.type !== Type.Rfo) return;
    shown = request;
    showStream(f64(i64(request.address)));
  }

  /** The host's answer to `showStream`. As on the CRC-2 machine, the prefetch has the pc of its cause. */
  export function prefetchForStream(address: u64): void {
    const request = prefetch(llc, address, 0);
    if (request === null) return;
    request.core = shown.core;
    request.pc = shown.pc;
    request.history = shown.history;
  }

  /** The host's, during `installLine`. */
  export function writeLineBack(address: u64): void {
    writeBack(llc, address, shown);
  }

  function tell(call: ModuleCall, request: Request, way: i32): i32 {
    return callModule(
      call,
      way,
      f64(i64(request.address)),
      request.core,
      request.type,
      u32(request.pc),
      u32(request.pc >> 32),
      u32(request.virtualAddress),
      u32(request.virtualAddress >> 32),
      f64(i64(request.id)),
      request.has(Flag.OwnPrefetch),
    );
  }
}
