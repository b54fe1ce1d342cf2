import type { Command } from 'commander';
import { clearCache, describeCache } from '../../base/cache-folder/sections.ts';
import { formatTable } from '../../report/table.ts';
import { print, printJson } from '../output.ts';

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

export function register(program: Command): void {
  const cache = program
    .command('cache')
    .description('show what the cache folder holds, or clear it')
    .option('--json', 'print the report as JSON')
    .action(({ json }: { json?: boolean }) => (json ? printJson(describeCache()) : printCache()));
  cache
    .command('clear')
    .description('remove everything but the finished runs')
    .option('--results', 'remove the finished runs too')
    .action((flags: { results?: boolean }) => print(`Freed ${megabytes(clearCache(flags))} MB.`));
}

function printCache(): void {
  const { folder, limitBytes, sections } = describeCache();
  const rows = sections.map(({ name, files, bytes, holds }) => [name, files, megabytes(bytes), holds]);
  print(`${folder} (cap: ${megabytes(limitBytes)} MB)\n\n${formatTable(['section', 'files', 'MB', 'holds'], rows)}`);
}
