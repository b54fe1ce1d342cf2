import { markProgress } from '../../base/child/progress.ts';
import { InputError } from '../../base/errors.ts';
import { WRITEBACK } from '../../policy/access.ts';
import type { Future } from '../../policy/capabilities.ts';
import type { Policy } from '../../policy/contract.ts';
import { Info, Kind, NEVER } from './block.ts';
import { Cursor } from './cursor.ts';
import { LineMap } from './line-map.ts';
import type { LlcStream } from './stream.ts';

/** 12 bytes of memory each. */
const MOST_REQUESTS = 100_000_000;
/** The position of no request: its line is never used again. Requests are numbered from 1. */
const NOWHERE = 0;

/**
 * Next uses for a timed run, whose requests come in another order than the captured ones: the k-th access to a line
 * is taken for that line's k-th access in the stream.
 */
export class MatchedFuture {
  readonly future: Future;
  readonly info: Uint32Array;
  readonly distance: Uint32Array;
  private readonly cursor = new Cursor();
  /** The position of the next captured access to the same line. */
  private readonly following: Uint32Array;
  /** For each line, its first captured access that is not yet matched. */
  private readonly unmatched = new LineMap();

  constructor(stream: LlcStream) {
    let length = 0;
    for (const block of stream.blocks()) length += block.length;
    if (length > MOST_REQUESTS) {
      throw new InputError(
        `a timed run with future knowledge takes up to ${MOST_REQUESTS} LLC requests, and this one has ${length}. ` +
          'Shorten it, or use `cachecup screen`.',
      );
    }
    this.future = this.cursor.future;
    this.info = new Uint32Array(length + 1);
    this.distance = new Uint32Array(length + 1).fill(NEVER);
    this.following = new Uint32Array(length + 1);
    this.link(stream);
  }

  /** The policy, with `future` moved to the right access before each of its callbacks. */
  guide(policy: Policy): Policy {
    return {
      victim: (access, lines) => {
        this.cursor.point(this, this.match(access.line, access.type === WRITEBACK));
        return policy.victim(access, lines);
      },
      update: (access, way, hit) => {
        const position = this.match(access.line, access.type === WRITEBACK);
        if (position !== NOWHERE) this.unmatched.set(access.line, this.following[position]);
        this.cursor.point(this, position);
        policy.update(access, way, hit);
      },
      hint: policy.hint?.bind(policy),
      streamFired: policy.streamFired?.bind(policy),
      sideBuffer: policy.sideBuffer,
    };
  }

  private match(line: number, isWriteback: boolean): number {
    const position = this.unmatched.get(line) ?? NOWHERE;
    const wasWriteback = ((this.info[position] >>> Info.KindShift) & Kind.TypeMask) === WRITEBACK;
    // A captured writeback that did not come must not leave the line one access behind for good.
    return wasWriteback && !isWriteback ? this.following[position] : position;
  }

  private link(stream: LlcStream): void {
    const latest = new LineMap();
    let position = NOWHERE;
    for (const block of stream.blocks()) {
      this.info.set(block.info, position + 1);
      this.distance.set(block.distance, position + 1);
      for (let index = 0; index < block.length; index++) {
        const line = Math.floor(block.address(index) / stream.lineBytes);
        const previous = latest.get(line);
        latest.set(line, ++position);
        if (previous === undefined) this.unmatched.set(line, position);
        else this.following[previous] = position;
      }
      markProgress();
    }
  }
}
