import type { Policy, PolicyDefinition } from '../../policy/contract.ts';
import { buildPolicy } from '../build.ts';
import type { LlcRequest } from '../llc-request.ts';
import { UntimedCache } from '../untimed-cache.ts';
import { Cursor } from './cursor.ts';
import type { LlcStream } from './stream.ts';

/** What a policy did with one request. */
export interface Decision {
  /** The request's place in the stream, from 0. */
  index: number;
  readonly request: LlcRequest;
  readonly cursor: Cursor;
  set: number;
  outcome: 'hit' | 'fill' | 'bypass';
  /** Undefined for a bypass. */
  way: number | undefined;
  /** The address of the line that it replaced, if any. */
  evicted: number | undefined;
}

/**
 * Replays a stream only as fast as the caller takes the decisions, each of which holds until the next.
 * The policy may need future knowledge, and no other capability.
 */
export function* decisionsOf(stream: LlcStream, definition: PolicyDefinition): Generator<Readonly<Decision>, void> {
  const { config, lineBytes, isSmallCache } = stream;
  const cursor = new Cursor();
  const built = buildPolicy(definition, { config, lineBytes, clock: cursor.clock, future: cursor.future });
  const policy: Policy = {
    victim(access, lines) {
      const way = built.policy.victim(access, lines);
      if (way < built.ways && lines.valid(way)) decision.evicted = lines.address(way);
      return way;
    },
    update(access, way, hit) {
      decision.set = access.set;
      decision.way = way < built.ways ? way : undefined;
      decision.outcome = hit ? 'hit' : way < built.ways ? 'fill' : 'bypass';
      built.policy.update(access, way, hit);
    },
  };
  const cache = new UntimedCache({ ...built, policy }, { restampsOnHit: isSmallCache });
  const { request } = cache;
  const decision: Decision = { index: 0, request, cursor, set: 0, outcome: 'hit', way: undefined, evicted: undefined };
  for (const block of stream.blocks()) {
    for (let index = 0; index < block.length; index++, decision.index++) {
      cursor.read(block, index, request);
      decision.evicted = undefined;
      cache.access();
      yield decision;
    }
  }
}

/** Tells, by a request's index, whether its line stays until it is next asked for. It takes a bit a request. */
export function keptUntilReuse(stream: LlcStream, definition: PolicyDefinition): (index: number) => boolean {
  const { sets, ways } = stream.config.llc;
  let requests = 0;
  for (const block of stream.blocks()) requests += block.length;
  const bits = new Uint8Array(Math.ceil(requests / 8));
  const lastUses = new Float64Array(sets * ways);
  for (const { index, set, way, outcome } of decisionsOf(stream, definition)) {
    if (way === undefined) continue;
    const lastUse = lastUses[set * ways + way];
    if (outcome === 'hit') bits[Math.floor(lastUse / 8)] |= 1 << (lastUse % 8);
    lastUses[set * ways + way] = index;
  }
  return (index) => (bits[Math.floor(index / 8)] & (1 << (index % 8))) !== 0;
}
