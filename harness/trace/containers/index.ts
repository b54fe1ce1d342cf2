import type { Decoder } from './decoder.ts';

export type Container = 'raw' | 'gzip' | 'xz' | 'bzip2' | 'zstd';

/** Matched against a file's first bytes in hexadecimal. A zstd file may open with a skippable frame. */
const SIGNATURES: readonly (readonly [Container, RegExp])[] = [
  ['gzip', /^1f8b08[01]/],
  ['xz', /^fd377a585a00/],
  ['bzip2', /^425a683[1-9]/],
  ['zstd', /^(28b52ffd|5.2a4d18)/],
];

export function containerOf(head: Buffer): Container {
  const start = head.toString('hex', 0, 6);
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0] ?? 'raw';
}

/** A decompressor is loaded only when a file needs it. */
export async function decoderFor(container: Container): Promise<Decoder> {
  switch (container) {
    case 'raw':
      return {
        decode: (file, position) => file.pieces(position),
        inspect: (file) => file.size,
        entrances: (file, offset) => (offset <= file.size ? [{ position: offset, contentOffset: offset }] : []),
      };
    case 'gzip':
      return import('./gzip.ts');
    case 'xz':
      return import('./xz.ts');
    case 'bzip2':
      return import('./bzip2.ts');
    case 'zstd':
      return import('./zstd.ts');
  }
}
