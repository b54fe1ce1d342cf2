import type { BuiltPolicy } from '../build.ts';
import type { LineStore } from '../line-store.ts';

const PAGE_BYTES = 4096;
const STREAMS = 64;
/** The lines just ahead of a stream, which a prefetch would reach too late. Those that are resident are hinted. */
const DISTANCE = 16;
/** The lines beyond those, which are fetched. */
const DEGREE = 16;

/** The demands seen in one page. Lines are counted from the page's start. */
class Stream {
  page = -1;
  lastUsed = 0;
  line = 0;
  direction = 0;
  /** The farthest line asked for so far. */
  frontier = 0;
}

/** Fires when a page's demands step twice running in one direction. Like the kit's prefetchers, it is not charged. */
export class StreamPrefetcher {
  private readonly streams = Array.from({ length: STREAMS }, () => new Stream());
  private readonly prefetches: number[] = [];
  private demands = 0;

  constructor(
    private readonly built: BuiltPolicy,
    private readonly lines: LineStore,
  ) {}

  /** Gives the addresses to prefetch. */
  observe(address: number): readonly number[] {
    this.prefetches.length = 0;
    const page = Math.floor(address / PAGE_BYTES);
    const line = Math.floor((address - page * PAGE_BYTES) / this.built.lineBytes);
    const stream = this.streamOf(page, line);
    const step = line - stream.line;
    stream.lastUsed = ++this.demands;
    if (step === 0) return this.prefetches;
    stream.line = line;
    const direction = Math.abs(step) <= DISTANCE ? Math.sign(step) : 0;
    if (direction !== 0 && direction === stream.direction) this.fire(stream);
    else stream.frontier = line;
    stream.direction = direction;
    return this.prefetches;
  }

  private streamOf(page: number, line: number): Stream {
    let oldest = this.streams[0];
    for (const stream of this.streams) {
      if (stream.page === page) return stream;
      if (stream.lastUsed < oldest.lastUsed) oldest = stream;
    }
    oldest.page = page;
    oldest.line = line;
    oldest.direction = 0;
    return oldest;
  }

  private fire(stream: Stream): void {
    const { policy, lineBytes } = this.built;
    policy.streamFired?.();
    for (let ahead = 1; ahead <= DISTANCE + DEGREE; ahead++) {
      const line = stream.line + ahead * stream.direction;
      if (line < 0 || line * lineBytes >= PAGE_BYTES) return;
      const address = stream.page * PAGE_BYTES + line * lineBytes;
      if (ahead <= DISTANCE) {
        this.lines.select(address);
        const way = this.lines.find();
        if (way >= 0) policy.hint?.(this.lines.set, way);
      } else if ((line - stream.frontier) * stream.direction > 0) {
        stream.frontier = line;
        this.prefetches.push(address);
      }
    }
  }
}
