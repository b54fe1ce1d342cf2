/** What each task asks of the cluster, in sbatch's notation. The cluster's defaults fill in the rest. */
export interface SlurmSettings {
  readonly partition?: string;
  readonly account?: string;
  /** For one run: `90`, `12:00:00`, `2-00`. */
  readonly time?: string;
  /** For one run: `2G`. */
  readonly memory?: string;
  /** The longest pause between two looks at the queue. 15 by default. */
  readonly pollSeconds?: number;
}
