import type { Command } from 'commander';
import { type ConfigOptions, chosenConfig } from '../../machines/load-config.ts';
import { formatTable } from '../../report/table.ts';
import { listPolicies, type PolicyListing } from '../../workflows/catalog.ts';
import { configOption, simulatorOption } from '../options.ts';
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
    .addOption(simulatorOption())
    .option('--json', "print JSON, with each policy's source and parameters")
    .action(async (options: ConfigOptions & { config?: string; json?: boolean }) => {
      const listings = await listPolicies(await chosenConfig({ ...options, onWarning: warn }), warn);
      if (options.json) printJson(listings);
      else print(formatTable(['policy', 'KiB', 'verdict', 'idea'], listings.map(toRow)));
    });
}
