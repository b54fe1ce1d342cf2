const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Each timed run but LRU's, whose stream it is, beside its screening. Alone runs have another config. */
function pairsOf({ config, scores: { runs, speedups, mixes }, screening }) {
  const timed = [
    ...speedups.map(({ policy, trace, speedup }) => ({ policy, workload: trace, speedup })),
    ...mixes.map(({ policy, mix, normalizedWeightedSpeedup }) => ({
      policy,
      workload: mix,
      speedup: normalizedWeightedSpeedup,
    })),
  ];
  return timed
    .filter(({ policy }) => policy !== 'lru')
    .map((run) => {
      const isSame = ({ policy, workload }) => policy === run.policy && workload === run.workload;
      const cores = runs.filter((core) => core.config === config && isSame(core));
      const misses = sum(cores.map(({ llc }) => llc.load.misses + llc.rfo.misses));
      const mpki = (1000 * misses) / sum(cores.map(({ instructions }) => instructions));
      return { ...run, mpki, screened: screening.rows.find(isSame) };
    });
}

function spreadOf(ratios) {
  const errors = ratios.map((ratio) => Math.abs(ratio - 1)).sort((a, b) => a - b);
  return { median: errors[Math.floor(errors.length / 2)] ?? null, worst: errors.at(-1) ?? null };
}

/** How a track's screening compares with its timed runs. */
export function accuracyOf(track) {
  const pairs = pairsOf(track);
  const estimatedMean = (policy) => track.screening.means.find((mean) => mean.policy === policy).estimatedSpeedup;
  return {
    runs: pairs.length,
    speedup: spreadOf(pairs.map(({ speedup, screened }) => screened.estimatedSpeedup / speedup)),
    mean: spreadOf(track.scores.summary.map(({ policy, geomean }) => estimatedMean(policy) / geomean)).worst,
    mpki: spreadOf(pairs.filter(({ mpki }) => mpki > 0).map(({ mpki, screened }) => screened.demandMpki / mpki)),
  };
}
