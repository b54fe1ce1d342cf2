import { join, relative } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { scratchFolder } from '../../testing/cli.ts';
import { findTraces, findTracesAndMixes } from '../find.ts';

const [a, b] = ['t/605.a-1B.champsimtrace.xz', 't/b é.trace.gz'];
afterEach(() => void vi.unstubAllEnvs());

async function read(text, { name = 't/all.txt', files = {}, env = {} } = {}) {
  const folder = scratchFolder({ [a]: '', [b]: '', [name]: text, ...files });
  for (const [key, path] of Object.entries(env)) vi.stubEnv(key, join(folder, path));
  const warnings = [];
  const { traces, mixes } = await findTracesAndMixes([name], folder, (warning) => warnings.push(warning));
  const short = (paths) => paths.map((path) => relative(folder, path));
  return { traces: short(traces), mixes: mixes.map(short), warnings };
}

test.for([
  ['file names', 'b é.trace.gz\n605.a-1B.champsimtrace.xz\n'],
  ['no endings, a comment, CRLF and a BOM', '\ufeff# mine\r\nb é\r\n\r\n605.a-1B.champsimtrace'],
  ['paths from the base folder', `"${b}"\n./${a}\n${a}`],
  ['addresses', 'b e\u0301\nhttps://example.org/spec/605.a-1B.champsimtrace.xz'],
  ['UTF-16', Buffer.from('\ufeffb é\r\n605.a-1B\r\n', 'utf16le')],
])('a plain list may have %s', async ([, text]) => {
  expect(await read(text)).toEqual({ traces: [b, a], mixes: [], warnings: [] });
});

test("a list with no ending finds another machine's paths through CACHECUP_TRACES", async () => {
  const options = { name: 'lists/spec', env: { CACHECUP_TRACES: 't' } };
  expect((await read('/home/x/605.a-1B.champsimtrace.xz\nb é\n', options)).traces).toEqual([a, b]);
  expect((await read('/x/605.a-1B /x/605.a-1B', options)).mixes).toEqual([[a, a]]);
});

test("Pythia's blocks give traces and mixes, with variables, and a warning for knobs", async () => {
  const text = `NAME=one\nTRACE=$(TOP)/${a}\nKNOBS=--knob_cloudsuite=true\n
NAME=two\nTRACE=$(TOP)/${a} "\${TOP}/${b}" $TOP/${a}\nKNOBS=--warmup_instructions=100\n`;
  expect(await read(text, { name: 'x/my.tlist', env: { TOP: '.' } })).toEqual({
    traces: [a, b],
    mixes: [[a, b, a]],
    warnings: [expect.stringContaining('KNOBS are not applied (--warmup_instructions=100)')],
  });
});

test.for([
  ['NAME=a\nTRACE=$(NO_SUCH_HOME)/a.xz', /all\.txt, line 2: .* needs the variable NO_SUCH_HOME/],
  ['b é\n605.a-2B', /all\.txt, line 2: "605.a-2B" is no trace in .*Did you mean "605.a-1B"/],
  ['NAME=a\nTRACE=\nNAME=b\nTRACE=b é', /line 1: this NAME has no trace/],
  ['somewhere_else', /CACHECUP_TRACES/],
  ['twin\n', /"twin" could be .*twin.gz or .*twin.xz/],
  ['# nothing yet\n', /names no traces/],
])('refuses the list %j', async ([text, message]) => {
  await expect(read(text, { files: { 't/twin.xz': '', 't/twin.gz': '' } })).rejects.toThrow(message);
});

test('a folder passes over lists, but not over failed downloads or traces with odd names', async () => {
  const folder = scratchFolder({
    'my.tlist': 'NAME=a\nTRACE=a.xz\n',
    tracelist: 'a.xz\nb.xz\n',
    'a.xz': 'Access is denied\n',
    download: '<html>Sign in</html>',
    raw: Buffer.alloc(64, '0400400000000000', 'hex'),
    'odd.txt': Buffer.alloc(64, '0400400000000000', 'hex'),
  });
  const find = async (pattern) => (await findTraces([pattern], folder)).map((path) => relative(folder, path));
  expect(await find('.')).toEqual(['a.xz', 'download', 'raw']);
  expect(await find('odd.txt')).toEqual(['odd.txt']);
});
