// Preloaded into a batch and all that it starts. Each simulation that ends adds a line to the file that is named.
if (/\bchild\.js$/.test(process.argv[1] ?? '')) {
  process.on('exit', () => {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    const usage = { cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakMegabytes: (maxRSS * 1024) / 1e6 };
    require('node:fs').appendFileSync(process.env.RUN_USAGE_FILE, `${JSON.stringify(usage)}\n`);
  });
}
