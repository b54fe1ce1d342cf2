import { RunError } from '../../../base/errors.ts';
import type { ToolOutput } from '../../../base/programs.ts';

const SHOWN_ERRORS = 8;

const UNDECLARED_MACRO =
  /error: (?:'([A-Z][A-Z\d_]+)' was not declared|use of undeclared identifier '([A-Z][A-Z\d_]+)')/;
const MISSING_HEADER = /fatal error: '?([^:']+)(?:: No such file|' file not found)/;
const SIMULATOR_TYPE = `'(?:const )?(?:class |struct )?(?:CACHE|BLOCK|CACHE::BLOCK|champsim::cache_block)'`;
/** A callback with other arguments, or a member that the simulator's own types do not have. */
const SIGNS_OF_A_FORK = [
  /error: (no declaration matches|prototype for) '[^']*CACHE::/,
  /error: no '[^']*CACHE::[^']*' member function declared/,
  new RegExp(`error: ${SIMULATOR_TYPE}( \\{aka '[^']*'\\})? has no member named`),
  new RegExp(`error: (no member named|out-of-line definition of) .* in ${SIMULATOR_TYPE}`),
  new RegExp(`error: '\\w+' is not a member of (${SIMULATOR_TYPE}|'access_type')`),
];

const FORK = 'the fork of ChampSim that it was written for';

function errorLines(stderr: string): string[] {
  const lines = stderr.split('\n').filter((line) => line.trim() !== '');
  const errors = lines.filter((line) => /error: |undefined reference|multiple definition/.test(line));
  const telling = errors.filter((line) => !line.startsWith('collect2'));
  const byMessage = new Map<string, string>();
  for (const line of telling.length > 0 ? telling : lines) {
    const message = line.replace(/^.*?(?=error: |undefined reference)/, '');
    if (!byMessage.has(message)) byMessage.set(message, line);
  }
  return [...byMessage.values()];
}

/** The compiler's first errors, each once, between a heading and any advice. */
export function failure(heading: string, { stderr }: ToolOutput, advice?: string): RunError {
  const shown = errorLines(stderr).slice(0, SHOWN_ERRORS);
  const lines = [`${heading}:`, ...shown.map((line) => `  ${line.slice(0, 300)}`)];
  return new RunError([...lines, ...(advice ? [advice] : [])].join('\n'));
}

function defineAdvice(name: string, manifest: string): string {
  const value = /CORE|CPU/.test(name)
    ? '"{cores}"'
    : /SETS?$/.test(name)
      ? '"{sets}"'
      : /WAY/.test(name)
        ? '"{ways}"'
        : 1;
  return (
    `If its own build passes -D${name}, say so in ${manifest}, as in { "defines": { "${name}": ${value} } }, ` +
    `or add :${name}=VALUE to its path.`
  );
}

/** What may mend a source that does not compile. */
export function compileAdvice({ stderr }: ToolOutput, manifest: string, isModule: boolean): string | undefined {
  if (isModule && SIGNS_OF_A_FORK.some((sign) => sign.test(stderr))) {
    return `It uses arguments or members that ChampSim's interface does not have, so it needs ${FORK}. To run it here, take those out.`;
  }
  const header = MISSING_HEADER.exec(stderr)?.[1];
  if (header) {
    const orFork = isModule ? ` If it is the simulator's, the policy needs ${FORK}.` : '';
    return `If ${header} is its own, put it beside the source, or list its folder under "includes" in ${manifest}.${orFork}`;
  }
  const [, ...names] = UNDECLARED_MACRO.exec(stderr) ?? [];
  const macro = names.find(Boolean);
  const isUnknownName =
    isModule && /was not declared|has not been declared|does not name a type|undeclared/.test(stderr);
  const advice = [
    ...(macro ? [defineAdvice(macro, manifest)] : []),
    ...(isUnknownName ? [`If a name that is missing comes from the simulator, the policy needs ${FORK}.`] : []),
  ];
  return advice.join(' ') || undefined;
}

export function linkAdvice(required: string, manifest: string, isModule: boolean): string {
  const orFork = isModule ? `. If what is missing lies in the simulator's own files, it needs ${FORK}` : '';
  return `It must define ${required}, and ${manifest} must list any other "sources"${orFork}`;
}
