const sum = (values) => values.reduce((total, value) => total + value, 0);

/** A policy's timed result on each workload, all of a mix's cores together. Alone runs have another config. */
function timedResults({ config, scores: { runs, speedups, mixes } }, policy) {
  const own = runs.filter((run) => run.config === config && run.policy === policy);
  return [...new Set(own.map(({ workload }) => workload))].map((workload) => {
    const cores = own.filter((run) => run.workload === workload);
    const misses = sum(cores.map(({ llc }) => llc.load.misses + llc.rfo.misses));
    const speedup =
      cores.length === 1
        ? speedups.find((row) => row.policy === policy && row.trace === workload).speedup
        : mixes.find((row) => row.policy === policy && row.mix === workload).normalizedWeightedSpeedup;
    return { workload, speedup, mpki: (1000 * misses) / sum(cores.map(({ instructions }) => instructions)) };
  });
}

export function meanMpki(track, policy) {
  const results = timedResults(track, policy);
  return sum(results.map(({ mpki }) => mpki)) / results.length;
}

/** Of the pairs on one workload that timed runs tell apart by `cost`, the share that screening puts in that order. */
function rankAgreement(points, cost) {
  const orders = points.flatMap((first, index) =>
    points
      .slice(index + 1)
      .filter((second) => second.workload === first.workload && cost(second) !== cost(first))
      .map((second) => (cost(first) - cost(second)) * (first.screened - second.screened) > 0),
  );
  return orders.length === 0 ? null : orders.filter(Boolean).length / orders.length;
}

/** How screening compares with the timed runs, for policies with no prefetcher of their own and no foresight. */
export function accuracyOf(track) {
  const isComparable = ({ needs }) => !needs.includes('prefetch hints') && !needs.includes('future knowledge');
  const points = track.screening.rows.filter(isComparable).flatMap(({ policy, workload, demandMpki }) => {
    const timed = timedResults(track, policy).find((result) => result.workload === workload);
    return timed ? [{ ...timed, policy, screened: demandMpki }] : [];
  });
  // LRU is what was recorded, so its error would flatter the figure.
  const errors = points
    .filter(({ policy, mpki }) => policy !== 'lru' && mpki > 0)
    .map(({ screened, mpki }) => Math.abs(screened / mpki - 1))
    .sort((a, b) => a - b);
  return {
    runs: errors.length,
    medianError: errors[Math.floor(errors.length / 2)] ?? null,
    worstError: errors.at(-1) ?? null,
    mpkiAgreement: rankAgreement(points, ({ mpki }) => mpki),
    speedupAgreement: rankAgreement(points, ({ speedup }) => -speedup),
  };
}
