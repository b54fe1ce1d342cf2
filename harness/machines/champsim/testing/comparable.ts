export function withoutTimes(log: string): string {
  return log.replace(/\d\d+ hr \d\d min \d\d sec/g, 'TIME');
}

/** A key a line, and each fraction in its shortest form: ChampSim now and then writes the same double with a digit more. */
export function comparableJson(report: string): string {
  return report.replace(/(?<=":)\d+\.\d*[1-9]\b/g, (number) => String(Number(number))).replaceAll(',"', ',\n"');
}
