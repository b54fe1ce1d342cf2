import type { Command } from 'commander';
import { loadConfig } from '../../machines/crc2/config/load.ts';
import { formatTable } from '../../report/table.ts';
import { listPolicies, type PolicyListing } from '../../workflows/catalog.ts';
import { configOption } from '../options.ts';
import { print, printJson, warn } from '../output.ts';

function toRow({ name, bits, verdict, origin, idea }: PolicyListing): string[] {
  const size = bits === null ? 'unbounded' : (bits / 8192).toFixed(2);
  return [name, size, verdict, origin === 'adaptation' ? `${idea} (our adaptation)` : idea];
}

export function register(program: Command): void {
  program
    .command('policies')
    .description('list the built-in policies with their storage and verdicts')
    .addOption(configOption())
    .option('--json', "print JSON, with each policy's source and parameters")
    .action(async (options: { config: string; json?: boolean }) => {
      const listings = await listPolicies(await loadConfig(options.config), warn);
      if (options.json) printJson(listings);
      else print(formatTable(['policy', 'KiB', 'verdict', 'idea'], listings.map(toRow)));
    });
}
