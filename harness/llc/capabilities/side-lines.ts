import { RunError } from '../../base/errors.ts';
import { WRITEBACK } from '../../policy/access.ts';
import { SIDE_DATA_TABLE, type SideBufferPolicy } from '../../policy/side-buffer.ts';
import type { BuiltPolicy } from '../build.ts';
import { LineStore } from '../line-store.ts';
import { LlcRequest } from '../llc-request.ts';
import type { ManagedCacheHooks } from '../managed-cache.ts';
import type { Turnover } from '../turnover.ts';

/** The harness's half of a side buffer: it holds the lines, so no policy can lose a dirty one. */
export class SideLines {
  private readonly lines: LineStore;
  private readonly migrant = new LlcRequest();

  constructor(
    private readonly built: BuiltPolicy,
    private readonly buffer: SideBufferPolicy,
    private readonly cache: LineStore,
    private readonly turnover: Turnover,
    private readonly hooks: ManagedCacheHooks,
  ) {
    const bytes = buffer.sets * buffer.ways * built.lineBytes;
    const isCharged = built.ledger.items.some(
      ({ name, entries, bits }) => name === SIDE_DATA_TABLE && entries === bytes && bits === 8,
    );
    if (!isCharged || !built.definition.needs?.includes('side buffer')) {
      throw new RunError(
        "a policy with a `sideBuffer` must call `chargeSideBuffer` and list 'side buffer' in `needs`.",
      );
    }
    this.lines = new LineStore(buffer.sets, buffer.ways, built.lineBytes, hooks.restampsOnHit);
    this.migrant.type = WRITEBACK;
  }

  lookup(request: LlcRequest): boolean {
    this.lines.select(request.address);
    const way = this.lines.find();
    if (way < 0) return false;
    this.hooks.onAccess?.(request, true);
    this.buffer.update(this.lines.hit(request, way), way, true);
    return true;
  }

  /** As the cache's `install`, or undefined if the line is left to the cache. */
  install(request: LlcRequest, canWriteBack: boolean): boolean | undefined {
    const { lines, buffer } = this;
    lines.select(request.address);
    const way = buffer.victim(lines.describe(request), lines.setLines);
    if (way === lines.ways) return undefined;
    const place = lines.placeOfVictim(way);
    const migrates = lines.isValid(place) && buffer.migrates(lines.set, way);
    if (!(migrates ? this.migrate(way, canWriteBack) : this.release(lines, place, canWriteBack))) return false;
    this.hooks.onAccess?.(request, false);
    buffer.update(lines.describeFill(request, place), way, false);
    lines.fill(place, request, request.type === WRITEBACK);
    return true;
  }

  private migrate(bufferWay: number, canWriteBack: boolean): boolean {
    const { lines, cache, migrant } = this;
    const from = lines.setStart + bufferWay;
    migrant.address = lines.addressAt(from);
    migrant.core = lines.coreAt(from);
    cache.select(migrant.address);
    const way = this.built.policy.victim(cache.describe(migrant), cache.setLines);
    const to = cache.placeOfVictim(way);
    if (!this.release(cache, to, canWriteBack)) return false;
    this.buffer.migrate(cache.describeFill(migrant, to), way, lines.set, bufferWay);
    cache.adopt(to, migrant, lines, from);
    return true;
  }

  /** Lets a line go, and writes it back if it is dirty. False if that is not possible now. */
  private release(store: LineStore, place: number, canWriteBack: boolean): boolean {
    if (store.isDirty(place)) {
      if (!canWriteBack) return false;
      this.hooks.onWriteback?.(store.lineAt(place));
    }
    this.turnover.noteReplacement(store, place);
    return true;
  }
}
