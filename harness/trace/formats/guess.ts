import { containerOf } from '../containers/index.ts';
import { findBadRecord } from '../faults.ts';
import { RECORD_LAYOUTS, type TraceFormat } from './format.ts';

/**
 * The record format of a trace that starts with `sample`. Read as standard records, two in three of a CloudSuite
 * trace's pcs fall on second operand slots, which are nearly always 0. A damaged standard trace has far fewer faults.
 */
export function guessFormat(sample: Buffer): TraceFormat {
  const standard = shareOfFaults(sample, 'standard');
  return standard > 1 / 3 && shareOfFaults(sample, 'cloudsuite') < standard ? 'cloudsuite' : 'standard';
}

/** The share of records that cannot be run. A partial one at the end is among them. */
export function shareOfFaults(sample: Buffer, format: TraceFormat): number {
  const { bytes } = RECORD_LAYOUTS[format];
  let faults = sample.length % bytes === 0 ? 0 : 1;
  for (let at = findBadRecord(sample, format); at >= 0; at = findBadRecord(sample, format, at + bytes)) faults++;
  return faults / Math.ceil(sample.length / bytes);
}

export const TEXT_FILE =
  'a text file. A trace is a series of binary records; `batch` and `screen` take lists of traces';

/** Matched against the first bytes, as Latin-1. */
const OTHER_FILES: readonly (readonly [RegExp, string])[] = [
  [/^.{257}ustar/s, 'a tar archive. Unpack it (tar -xf) and name the traces in it'],
  [/^PK\p{Cc}{2}/u, 'a zip archive. Unpack it and name the traces in it'],
  [/^7z\xbc\xaf/, 'a 7z archive. Unpack it and name the traces in it'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer. Fetch the real file with "git lfs pull"'],
  [
    /^(\xef\xbb\xbf)?\s*<(!doctype|!--|html|head|body|\?xml)/i,
    'an HTML or XML page, probably the error page of a failed download. Download the trace again',
  ],
  [/^(\]\0\0|\p{Cc}"M\p{Cc}|LZIP)/u, 'compressed with lzma, lz4 or lzip. Repack it with xz, gzip, bzip2 or zstd'],
  [/^\x7fELF/, 'a program. Name a trace that was recorded from it'],
  [/^[\t\n\r -~\x80-\xff]{8,}$/, TEXT_FILE],
];

/** What a file is, and what to do about it, if it is one of the things that people mistake for a trace. */
export function guessOtherFile(sample: Buffer): string | undefined {
  const inner = containerOf(sample);
  if (inner !== 'raw') return `compressed twice, with ${inner} inside. Unpack the outer layer`;
  const head = sample.toString('latin1', 0, 512);
  return OTHER_FILES.find(([signature]) => signature.test(head))?.[1];
}
