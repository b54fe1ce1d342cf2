import type { Simulator } from '../../machines/champsim/config/machine.ts';
import type { TraceFormat } from '../../trace/formats/format.ts';
import type { Experiment } from '../experiment.ts';

export type OneOrMore<T> = T | readonly T[];
type Count = number | string;

/** An experiment file, as `configs/experiment.schema.json` allows it. */
export interface ExperimentJson extends Pick<Experiment, 'allowOverBudget' | 'training' | 'slurm' | 'recorded'> {
  readonly version?: number;
  readonly configs?: OneOrMore<string | object>;
  readonly simulator?: Simulator;
  readonly policies?: OneOrMore<string>;
  readonly traces?: OneOrMore<string>;
  readonly mixes?: string | readonly (readonly string[])[] | { readonly random: Count; readonly seed?: Count };
  readonly weights?: string | Experiment['weights'];
  readonly warmup?: Count;
  readonly instructions?: Count;
  readonly seed?: Count;
  readonly format?: TraceFormat;
  readonly timeout?: number | string;
}
