import { InputError } from '../base/errors.ts';
import type { Params } from '../policy/contract.ts';
import type { PolicyRef } from './ref.ts';

/** `name:key=value,...`, taken apart. */
export interface PolicySpec {
  /** A built-in's name, or a path. */
  readonly name: string;
  readonly params: Readonly<Record<string, string>>;
}

const SCRIPT_FILE = /\.[cm]?[tj]s$/i;
const CPP_FILE = /\.(c|cc|cpp|cxx|llc_repl|h|hh|hpp)$/i;
const SETTING = /^([A-Za-z_][\w-]*)\s*=\s*(.+)$/s;
/** `1..8`, or `0..100/25` with a step. */
const RANGE = /^(-?\d+)\.\.(-?\d+)(?:\/(\d+))?$/;
const MAX_SWEEP = 1000;

export function kindOfPolicy(name: string): PolicyRef['kind'] {
  if (SCRIPT_FILE.test(name)) return 'script';
  return CPP_FILE.test(name) ? 'c++' : 'built-in';
}

/** The colon before the parameters, or -1. A path may hold colons of its own, so the one after its extension counts. */
function findSeparator(spec: string): number {
  const isFile = (name: string): boolean => kindOfPolicy(name) !== 'built-in';
  const colons = [...spec.matchAll(/:(?![^=]*\/)/g)].map(({ index }) => index);
  return colons.find((index) => isFile(spec.slice(0, index))) ?? (isFile(spec) ? -1 : (colons[0] ?? -1));
}

export function parsePolicySpec(spec: string): PolicySpec {
  const separator = findSeparator(spec);
  if (separator < 0) return { name: spec, params: {} };
  const name = spec.slice(0, separator);
  const params = new Map<string, string>();
  for (const setting of spec.slice(separator + 1).split(',')) {
    if (setting.trim() === '') continue;
    const [, key, value] = SETTING.exec(setting.trim()) ?? [];
    if (!key)
      throw new InputError(`policy "${spec}": "${setting}" is not a setting. Write ${name}:key=value,key=value.`);
    if (params.has(key)) throw new InputError(`policy "${spec}": "${key}" is set twice. Remove one.`);
    params.set(key, value);
  }
  return { name, params: Object.fromEntries(params) };
}

export function formatPolicySpec(name: string, params: Params): string {
  const settings = Object.entries(params).map(([key, value]) => `${key}=${value}`);
  return settings.length === 0 ? name : `${name}:${settings.join(',')}`;
}

export function isSweep(value: string): boolean {
  return RANGE.test(value) || value.includes('|');
}

/** One spec for each combination of the swept values (`1..8`, `0..100/25`, `a|b`). The last key varies fastest. */
export function expandSweep(spec: string): string[] {
  const { name, params } = parsePolicySpec(spec);
  if (!Object.values(params).some(isSweep)) return [spec];
  let combinations: Params[] = [{}];
  for (const [key, text] of Object.entries(params)) {
    const values = [...new Set(text.split('|').flatMap((piece) => expandRange(piece.trim(), spec)))];
    checkSweepSize(combinations.length * values.length, spec);
    combinations = combinations.flatMap((settings) => values.map((value) => ({ ...settings, [key]: value })));
  }
  return combinations.map((settings) => formatPolicySpec(name, settings));
}

function expandRange(text: string, spec: string): string[] {
  const match = RANGE.exec(text);
  if (!match) return [text];
  const [first, last, step] = [match[1], match[2], match[3] ?? 1].map(Number);
  if (last < first || step === 0) {
    throw new InputError(
      `policy "${spec}": the range ${text} is empty. Write it from low to high, with a step above 0.`,
    );
  }
  const length = Math.floor((last - first) / step) + 1;
  checkSweepSize(length, spec);
  return Array.from({ length }, (_, index) => String(first + index * step));
}

function checkSweepSize(size: number, spec: string): void {
  if (size <= MAX_SWEEP) return;
  throw new InputError(
    `policy "${spec}" sweeps more than ${MAX_SWEEP} settings. Narrow a range, or give it a step as in 0..1000/100.`,
  );
}
