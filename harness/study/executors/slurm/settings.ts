/** What each task asks of the cluster, in sbatch's notation. The cluster's defaults fill in the rest. */
export interface SlurmSettings {
  readonly partition?: string;
  readonly account?: string;
  /** For one run: `4h`, or as sbatch reads it: `90` (minutes), `12:00:00`, `2-00`. */
  readonly time?: string;
  /** For one run: `2G`. */
  readonly memory?: string;
  /** More options for sbatch: `--qos=long`. */
  readonly sbatch?: readonly string[];
  /** The most tasks of the batch that run at one time. */
  readonly maxRunning?: number;
  /** How many runs a task carries out side by side, a CPU each. 1 by default. */
  readonly runsPerTask?: number;
  /** The longest pause between two looks at the queue. 15 by default. */
  readonly pollSeconds?: number;
}
