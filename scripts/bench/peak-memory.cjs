// Preloaded into a measured process.
process.on('exit', () => process.stderr.write(`\npeak KiB ${process.resourceUsage().maxRSS}\n`));
