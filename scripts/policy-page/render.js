import { quote } from 'zx';
import { percent } from '../../dist/harness/report/screening.js';
import { accuracyOf, meanMpki } from './accuracy.js';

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

function timedTable({ timed, tracks }) {
  const cell = (track, policy) => {
    const { geomean } = track.scores.summary.find((row) => row.policy === policy);
    return [geomean.toFixed(3), meanMpki(track, policy).toFixed(2)];
  };
  const verdictOf = (policy) => tracks[0].scores.summary.find((row) => row.policy === policy).verdict;
  return table(
    ['policy', ...tracks.flatMap(({ config }) => [`${config} speedup:`, 'MPKI:']), 'verdict'],
    timed.map((policy) => [code(policy), ...tracks.flatMap((track) => cell(track, policy)), verdictOf(policy)]),
  );
}

function catalogTable({ listings, tracks: [{ screening }] }) {
  const rows = listings.map(({ name, idea, source, origin, bits, verdict, needs }) => {
    const { demandMpki, mpkiReduction, gapClosed } = screening.means.find(({ policy }) => policy === name);
    return [
      code(name),
      plain(idea),
      plain(origin === 'adaptation' ? `Our adaptation of ${source}` : source),
      bits === null ? 'unbounded' : count(bits),
      needs.length === 0 ? verdict : `${verdict}; needs ${needs.join(', ')}`,
      demandMpki.toFixed(2),
      percent(mpkiReduction),
      percent(gapClosed),
    ];
  });
  return table(['policy', 'idea', 'source', 'bits:', 'verdict', 'MPKI:', 'reduction:', 'gap closed:'], rows);
}

function accuracyTable({ tracks }) {
  const rows = tracks.map((track) => {
    const { runs, medianError, worstError, mpkiAgreement, speedupAgreement } = accuracyOf(track);
    return [track.config, runs, ...[medianError, worstError, mpkiAgreement, speedupAgreement].map(percent)];
  });
  return table(['config', 'runs:', 'median error:', 'worst error:', 'order by MPKI:', 'order by speedup:'], rows);
}

function commandOf({ traces }, { warmup, instructions, mixInstructions, families }) {
  const list = (names) => names.map(quote).join(',');
  return (
    `node scripts/policy-page.js FOLDER --only ${list(traces)}${families ? ` --families ${list(families)}` : ''} \\\n` +
    `  --warmup ${warmup} --instructions ${instructions} --mix-instructions ${mixInstructions}`
  );
}

export function renderPage(measurements, settings) {
  const { traces, mix, listings } = measurements;
  return `# Policies

The ${listings.length} built-in policies, with what they cost and what they gain. A script writes this page: see [Method](#method).
The runs are short and the traces few, so the figures do not rank the papers.

## Timed runs

Each paper's main variant. Speedup is the geometric mean over LRU: of IPC on configs 1 and 2, and of weighted speedup on 3 and 4.
MPKI is the mean of demand misses for each 1000 instructions. Pre-promotion brings a prefetcher of its own, so compare it with its
\`hints=false\` row. \`belady\` is approximate in a timed run ([capabilities](capabilities.md#future-knowledge)).

${timedTable(measurements)}

## Every policy

Bits and [verdicts](budget.md) are for config1. The scores come from [screening](screening.md) on config1, and are those of the mean MPKI.

${catalogTable(measurements)}

## How far screening can be trusted

Screening against the timed runs above, without the policies that need a prefetcher or future knowledge. The error is that of one
policy's demand MPKI on one workload, LRU aside. The last two columns take each pair of policies that timed runs tell apart on a
workload, and give the share that screening puts in the same order; a tie counts as wrong.

${accuracyTable(measurements)}

## Method

| configs | workloads | warm-up | measured, a core |
| --- | --- | --: | --: |
| 1 and 2 | ${plain(traces.join(', '))} | ${count(settings.warmup)} | ${count(settings.instructions)} |
| 3 and 4 | ${plain(mix.join(' + '))} | ${count(settings.warmup)} | ${count(settings.mixInstructions)} |

A profile pass trains on the workload that it is then measured on, which flatters it. No figure depends on the host.
To remake the page from a folder that holds these traces:

\`\`\`sh
npm run build
${commandOf(measurements, settings)}
\`\`\`
`;
}
