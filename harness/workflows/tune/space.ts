import { InputError } from '../../base/errors.ts';
import { loadPolicy } from '../../loaders/load.ts';
import { resolvePolicy } from '../../loaders/resolve.ts';
import { expandSweep, formatPolicySpec, isSweep, parsePolicySpec } from '../../loaders/spec.ts';
import type { Config } from '../../policy/config.ts';
import type { Allowed, ParamValue } from '../../policy/contract.ts';

/** A parameter, and the values to try for it. Numbers are in order, so that neighbours are alike. */
export interface Dimension {
  readonly name: string;
  readonly values: readonly string[];
  /** The place of the value to start from. */
  readonly start: number;
}

/** For each dimension, the place of its value. */
export type Point = readonly number[];

export interface Space {
  readonly dimensions: readonly Dimension[];
  /** The text for `-p`. It leaves out what is at its default. */
  specOf(point: Point): string;
}

const MOST_STEPS = 64;
const FRACTIONAL_STEPS = 20;

/** A wide range is tried at 1, 2, 3, 4, 6, 8, 12 and so on: what matters in a size or a period is its scale. */
function numbersIn({ min, max, fractional }: Extract<Allowed, { min: number }>): number[] {
  const steps = (count: number, at: (step: number) => number): number[] =>
    Array.from({ length: count + 1 }, (_, step) => at(step));
  if (fractional)
    return steps(FRACTIONAL_STEPS, (step) => Number((min + ((max - min) * step) / FRACTIONAL_STEPS).toPrecision(6)));
  if (max - min <= MOST_STEPS) return steps(max - min, (step) => min + step);
  const scales = steps(52, (power) => 2 ** power).flatMap((scale) => [scale, 3 * scale]);
  return [min, max, 0, ...scales, ...scales.map((scale) => -scale)].filter(
    (value) => value >= min && value <= max && Number.isFinite(value),
  );
}

function allowedValues(byDefault: ParamValue, allowed: Allowed | undefined): readonly ParamValue[] {
  if (!allowed) return typeof byDefault === 'boolean' ? [false, true] : [];
  return [byDefault, ...('min' in allowed ? numbersIn(allowed) : allowed)];
}

function sweptValues(name: string, sweep: string): string[] {
  return expandSweep(`policy:${name}=${sweep}`).map((spec) => parsePolicySpec(spec).params[name]);
}

export function isNumeric(values: readonly string[]): boolean {
  return values.every((value) => Number.isFinite(Number(value)));
}

function dimensionOf(name: string, given: readonly ParamValue[], byDefault: ParamValue | undefined): Dimension {
  const values = [...new Set(given.map(String))];
  if (isNumeric(values)) values.sort((a, b) => Number(a) - Number(b));
  const place = values.indexOf(String(byDefault));
  return { name, values, start: place >= 0 ? place : Math.floor((values.length - 1) / 2) };
}

/** What `name:key=1..8,other=3` leaves open: its sweeps, and each parameter with `allowed` values that it does not set. */
export async function spaceOf(text: string, config: Config): Promise<Space> {
  const { name, params: given } = parsePolicySpec(text);
  const swept = Object.keys(given).filter((key) => isSweep(given[key]));
  const sweeps = new Map(swept.map((key) => [key, sweptValues(key, given[key])]));
  const sample = { ...given, ...Object.fromEntries([...sweeps].map(([key, values]) => [key, values[0]])) };
  const { definition } = await loadPolicy(await resolvePolicy(formatPolicySpec(name, sample)), { config, seed: 0 });
  const { params: defaults = {}, allowed = {} } = definition;
  const open = Object.keys(defaults).filter((key) => !Object.hasOwn(given, key));
  const dimensions = [
    ...[...sweeps].map(([key, values]) => dimensionOf(key, values, defaults[key])),
    ...open
      .map((key) => dimensionOf(key, allowedValues(defaults[key], allowed[key]), defaults[key]))
      .filter(({ values }) => values.length > 1),
  ];
  if (dimensions.every(({ values }) => values.length < 2)) {
    throw new InputError(
      `policy "${text}" has nothing to tune. Give its parameters \`allowed\` ranges, ` +
        `or name the values to try, as in '${name}:DEPTH=1..8,MODE=0|2'.`,
    );
  }
  return {
    dimensions,
    specOf(point) {
      const chosen = Object.fromEntries(dimensions.map(({ name, values }, index) => [name, values[point[index]]]));
      const settings = Object.entries({ ...given, ...chosen }).filter(
        ([key, value]) => String(defaults[key]) !== value,
      );
      return formatPolicySpec(name, Object.fromEntries(settings));
    },
  };
}
