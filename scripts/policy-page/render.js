import { percent } from '../../dist/harness/report/screening.js';
import { geometricMean } from '../../dist/harness/study/score/statistics.js';
import { accuracyOf } from './accuracy.js';

const count = (value) => value.toLocaleString('en-US');
const plain = (text) => text.replace(/[\\`*_|<>[\]&]/g, '\\$&').replace(/\s+/g, ' ');
/** For a built-in's name. */
const code = (name) => `\`${name}\``;

/** A title that ends in a colon makes its column right-aligned. */
function table(header, rows) {
  const titles = header.map((title) => title.replace(/:$/, ''));
  const rule = header.map((title) => (title.endsWith(':') ? '--:' : '---'));
  return [titles, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Best first. `speedupOf` gives a policy's mean on a track. */
function rankingTable(tracks, policies, speedupOf, more = { header: [], cells: () => [] }) {
  const rows = policies
    .map((policy) => ({ policy, means: tracks.map((track) => speedupOf(track, policy)) }))
    .map((row) => ({ ...row, score: geometricMean(row.means) }))
    .sort((a, b) => b.score - a.score);
  return table(
    ['policy', ...tracks.map(({ config }) => `${config}:`), 'score:', ...more.header],
    rows.map(({ policy, means, score }) => [
      code(policy),
      ...[...means, score].map((mean) => mean.toFixed(4)),
      ...more.cells(policy),
    ]),
  );
}

function timedTable({ tracks }, { timed }) {
  return rankingTable(
    tracks,
    timed,
    ({ scores }, policy) => scores.summary.find((row) => row.policy === policy).geomean,
  );
}

function estimatedTable({ tracks }, { timed, screened }) {
  const meanOf = ({ screening }, policy) => screening.means.find((mean) => mean.policy === policy);
  return rankingTable(
    tracks,
    [...timed, ...screened, 'belady'],
    (track, policy) => meanOf(track, policy).estimatedSpeedup,
    {
      header: ['config1 MPKI:', 'gap closed:'],
      cells: (policy) => [
        meanOf(tracks[0], policy).demandMpki.toFixed(2),
        percent(meanOf(tracks[0], policy).gapClosed),
      ],
    },
  );
}

function accuracyTable({ tracks }) {
  const rows = tracks.map((track) => {
    const { runs, speedup, mean, mpki } = accuracyOf(track);
    const fine = [speedup.median, speedup.worst, mean].map((error) => `${(100 * error).toFixed(2)}%`);
    return [track.config, runs, ...fine, percent(mpki.median), percent(mpki.worst)];
  });
  return table(
    ['config', 'runs:', 'speedup, median:', 'worst:', "a track's mean, worst:", 'MPKI, median:', 'worst:'],
    rows,
  );
}

function catalogTable({ listings }) {
  const rows = listings.map(({ name, idea, source, origin, bits, verdict, needs }) => [
    code(name),
    plain(idea),
    plain(origin === 'adaptation' ? `Our adaptation of ${source}` : source),
    bits === null ? 'unbounded' : count(bits),
    needs.length === 0 ? verdict : `${verdict}; needs ${needs.join(', ')}`,
  ]);
  return table(['policy', 'idea', 'source', 'bits:', 'verdict'], rows);
}

function methodTable({ tracks: [single, , multi] }) {
  const row = (configs, { scores: { summary, warmup, instructions } }, noun) => [
    configs,
    `${summary[0].workloads} ${noun}`,
    count(warmup),
    count(instructions),
  ];
  return table(
    ['configs', 'workloads', 'warm-up:', 'measured, a core:'],
    [row('1 and 2', single, 'traces'), row('3 and 4', multi, 'mixes, drawn as `contest` draws them')],
  );
}

export function renderPage(measurements, settings) {
  return `# Policies

How the main policies rank on [the open suite](suite.md), and then all ${measurements.listings.length} built-ins. A script writes this page: see
[Method](#method). The runs are far shorter than a contest's, which favours policies
that learn quickly. So the figures do not rank the papers.

## Exact runs

A track's figure is the geometric mean over LRU: of IPC on configs 1 and 2, and of weighted speedup on 3 and 4. The score is the
geometric mean of the tracks. [\`laurel\`](laurel.md) is our own, and was designed on some of these programs.

${timedTable(measurements, settings)}

## Estimated

The same for more policies, [estimated by screening](screening.md#the-estimate). MPKI is the mean of the demand misses for each 1000
instructions, and the gap is that from LRU's to Belady's. Belady minimises demand misses, so it is no bound on speedup.

${estimatedTable(measurements, settings)}

\`mpppb\` adds misses on light traces, and so does its authors' entry. Screened on config1, the two have the same MPKI on \`atlc\`,
\`glpsol\`, \`perl\`, \`python\`, \`sqlite\` and \`xalan\`, and it is above LRU's on all but \`python\`.

## How far screening can be trusted

The error of screening against the exact runs above, LRU aside: of one policy's speedup on one workload, of its mean on the track,
and of its demand MPKI on one workload.

${accuracyTable(measurements)}

## Method

${methodTable(measurements)}

No figure depends on the host, though a suite that is recorded elsewhere has other bytes. To remake the page:

\`\`\`sh
npm run build
cachecup suite suite --instructions 40M
node scripts/policy-page.js suite
\`\`\`

## Every policy

Bits and [verdicts](budget.md) are for config1. \`cachecup screen -p all\` compares them all on your traces.

${catalogTable(measurements)}
`;
}
