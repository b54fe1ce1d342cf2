// Turns each schema in configs/ into code, so that a file which is right costs no run the loading of ajv.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const configs = new URL('../configs/', import.meta.url);
const out = new URL('../dist/schemas/', import.meta.url);

mkdirSync(out, { recursive: true });
for (const name of readdirSync(configs).filter((file) => file.endsWith('.schema.json'))) {
  const text = readFileSync(new URL(name, configs), 'utf8');
  const target = new URL(`${name}.cjs`, out);
  const source = `\nmodule.exports.source = ${JSON.stringify(text)};\n`;
  if (existsSync(target) && readFileSync(target, 'utf8').endsWith(source)) continue;
  const { Ajv } = await import('ajv');
  const { default: standaloneCode } = await import('ajv/dist/standalone/index.js');
  const ajv = new Ajv({ strictTypes: false, messages: false, code: { source: true } });
  writeFileSync(target, standaloneCode(ajv, ajv.compile(JSON.parse(text))) + source);
}
