// Everything that a policy may import from the harness.
export { type Access, type AccessType, isDemand, LOAD, PREFETCH, RFO, type SetLines, WRITEBACK } from './access.ts';
export type { Future, Need, TrainingRun } from './capabilities.ts';
export {
  type BuildContext,
  type Clock,
  type Counter,
  definePolicy,
  defineVariant,
  type Params,
  type Policy,
  type PolicyDefinition,
} from './contract.ts';
export type { Storage } from './ledger.ts';
export { mix32, type Random } from './random.ts';
export { chargeSideBuffer, type SideBufferPolicy } from './side-buffer.ts';
export type { Table, TableShape } from './table.ts';

/** The width of a field that tells `values` values apart: 4 for 16, and also for 12. */
export function bitsFor(values: number): number {
  return values <= 1 ? 0 : Math.ceil(Math.log2(values));
}
