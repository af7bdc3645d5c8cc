/** The checks of options that `solve`, `layerfit/kernels` and standalone modules share. */
import { LayerfitError } from '../../generator/errors.js';
import { quoted, suggestion } from '../../generator/language/input/names.js';
import { isRecord } from '../../generator/language/input/record.js';
import { LIMITS } from '../../generator/limits.js';
import { isGiven, type MeshRule } from '../numeric/fixed-mesh/mesh/rule.js';

export const MESHES = ['uniform', 'shishkin', 'bakhvalov'] as const;
export const DEFAULT_TOLERANCE = 1e-8;
export const DEFAULT_INTERVALS = 128;
const SMALLEST_TOLERANCE = 1e-14;

export function refuse(reason: string): never {
  throw new LayerfitError('invalid-option', reason);
}

export const shown = (value: unknown): string =>
  typeof value === 'string' ? quoted(value) : Object(value) === value ? 'an object' : String(value);

export function checkKeys(given: unknown, keys: readonly string[], noun = 'option'): void {
  if (!isRecord(given)) refuse(`the ${noun}s are an object of names and values`);
  for (const key in given) {
    if (keys.includes(key)) continue;
    const advice = suggestion(key, keys) || `; the ${noun}s are ${keys.join(', ') || 'none'}`;
    refuse(`unknown ${noun} ${quoted(key)}${advice}`);
  }
}

export function checkChoice(key: string, value: unknown, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value as string))
    refuse(`${key} is one of ${choices.join(', ')}, not ${shown(value)}`);
}

export function checkTolerance(tol: unknown): void {
  if (tol !== undefined && !(typeof tol === 'number' && tol >= SMALLEST_TOLERANCE && tol < 1))
    refuse(`tol must be a number from ${SMALLEST_TOLERANCE} to below 1, not ${shown(tol)}`);
}

export function checkIntervals(n: number): void {
  if (!Number.isInteger(n) || n < 2)
    refuse(`n must be a whole number of intervals, 2 or more, not ${shown(n)}`);
  if (n > LIMITS.intervals)
    throw new LayerfitError('limit', `n may be at most ${LIMITS.intervals}, not ${n}`);
}

/** The number of intervals, which a mesh that is given node by node fixes. */
export function intervalsOn(mesh: MeshRule, n: number | undefined): number {
  if (!isGiven(mesh)) return n ?? DEFAULT_INTERVALS;
  const own = mesh.nodes.length - 1;
  if (n !== undefined && n !== own)
    refuse(`the ${mesh.name} mesh has ${own} intervals, so n cannot be ${n}; leave n out`);
  return own;
}
