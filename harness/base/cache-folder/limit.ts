import { InputError } from '../errors.ts';

const DEFAULT_LIMIT = '10GB';
const UNITS = 'bkmgt';

/** The cap on the cache's bulky parts, in bytes, from `CACHECUP_CACHE_LIMIT`. 0 turns them off. */
export function cacheLimit(): number {
  const text = process.env.CACHECUP_CACHE_LIMIT || DEFAULT_LIMIT;
  const match = /^(\d+(?:\.\d+)?)\s?(?:([kmgt])(i?))?b?$/i.exec(text.trim());
  if (!match) throw new InputError(`CACHECUP_CACHE_LIMIT: "${text}" is not a size. Write it like 500MB, 20GB or 0.`);
  const [, amount, unit = 'b', binary] = match;
  return Math.floor(Number(amount) * (binary ? 1024 : 1000) ** UNITS.indexOf(unit.toLowerCase()));
}

/** What Slurm, PBS and LSF set in a job. */
const JOB_VARIABLES = ['SLURM_JOB_ID', 'SLURM_ARRAY_TASK_ID', 'PBS_JOBID', 'LSB_JOBID'];

/** A cluster's jobs share a home folder with a quota, so they add decoded traces only under a cap that the user chose. */
export function mayAddTraces(): boolean {
  return Boolean(process.env.CACHECUP_CACHE_LIMIT) || !JOB_VARIABLES.some((name) => process.env[name]);
}
