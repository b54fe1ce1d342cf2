import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, isAbsolute } from 'node:path';
import type { ValidateFunction } from 'ajv';
import { InputError } from '../errors.ts';
import { packagePath } from '../paths.ts';
import { describeSchemaErrors } from './schema-errors.ts';

/** The newest `version` of the files that users store. */
export const FORMAT_VERSION = 1;
const MAX_FAULTS_SHOWN = 8;

const validators = new Map<string, ValidateFunction>();

/**
 * Returns `value` if it fits the JSON schema (draft-07) in `schemaFile`, which is an absolute path or a name in
 * `configs/`. Otherwise throws an error that names `userFile` and each key at fault.
 */
export async function checkSchema<T>(value: unknown, schemaFile: string, userFile: string): Promise<T> {
  refuseNewerVersion(value, userFile);
  const schemaPath = isAbsolute(schemaFile) ? schemaFile : packagePath('configs', schemaFile);
  if (passesCompiled(value, schemaPath)) return value as T;
  const validate = await validatorFor(schemaPath);
  if (validate(value)) return value as T;
  throw faultsError(userFile, describeSchemaErrors(validate.errors ?? []));
}

/** One error for all that is wrong in a file, so that it can be mended in one go. */
export function faultsError(file: string, faults: readonly string[]): InputError {
  if (faults.length === 1) return new InputError(`${file}: ${faults[0]}`);
  const lines = faults.slice(0, MAX_FAULTS_SHOWN);
  if (faults.length > lines.length) lines.push(`And ${faults.length - lines.length} more.`);
  return new InputError([`${file}:`, ...lines].join('\n  '));
}

function refuseNewerVersion(value: unknown, file: string): void {
  const version = (value as { version?: unknown } | null)?.version;
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    throw new InputError(
      `${file}: its version is ${version}, and this cachecup reads version ${FORMAT_VERSION}. Upgrade cachecup.`,
    );
  }
}

/** The build turns each shipped schema into code, which saves 0.3 s but cannot say what is wrong. */
function passesCompiled(value: unknown, schemaPath: string): boolean {
  const compiled = packagePath('dist', 'schemas', `${basename(schemaPath)}.cjs`);
  if (!existsSync(compiled)) return false;
  const validate = createRequire(compiled)(compiled);
  return validate.source === readFileSync(schemaPath, 'utf8') && validate(value);
}

async function validatorFor(schemaPath: string): Promise<ValidateFunction> {
  let validate = validators.get(schemaPath);
  if (!validate) {
    const { Ajv } = await import('ajv');
    // The schemas are our own; checking them against the meta-schema would double the start-up cost.
    const ajv = new Ajv({ allErrors: true, verbose: true, strictTypes: false, validateSchema: false });
    validate = ajv.compile(JSON.parse(readFileSync(schemaPath, 'utf8')));
    validators.set(schemaPath, validate);
  }
  return validate;
}
