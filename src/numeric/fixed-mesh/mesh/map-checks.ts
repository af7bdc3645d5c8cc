/** A declared map must rise from 0 to 1 with no jump. That depends on w and n, so each use is checked. */
import { LayerfitError } from '../../../../generator/errors.js';
import { rough } from '../../wording.js';
import { narrow } from './break-points.js';
import type { MappedMesh, MeshMap } from './rule.js';

const SAMPLES = 64;
/** Where two formulas meet they may cancel to half their digits, as a tangent to a steep curve does. */
const ROUNDING = 1e-7;

/** Where a map is tried with no problem at hand: thin enough for any layer-adapted mesh to apply. */
export const TYPICAL_WIDTH = 1e-4;

export interface CheckedMap extends MeshMap {
  /** The map at t = 0, 1/count, ..., 1. */
  nodes(count: number): Float64Array;
}

const shown = (value: number): string => rough(value, 8);

/** The brackets, two doubles wide, in which the map changes its formula. */
function joinsOf({ switches }: MeshMap): [number, number][] {
  const joins: [number, number][] = [];
  let before = switches(0);
  for (let i = 1; i <= SAMPLES; i++) {
    const after = switches(i / SAMPLES);
    before.forEach((value, k) => {
      const differs = (other: number): boolean => !Object.is(Math.sign(other), Math.sign(value));
      if (differs(after[k]))
        joins.push(narrow((i - 1) / SAMPLES, i / SAMPLES, (_, t) => differs(switches(t)[k])));
    });
    before = after;
  }
  return joins;
}

export function checkedMap({ name, mapFor }: MappedMesh, w: number, n: number): CheckedMap {
  const map = mapFor(w, n);
  function refuse(fault: string): never {
    const reason = `with w = ${rough(w, 3)} and n = ${n}, the map of the mesh ${name} ${fault}`;
    throw new LayerfitError('invalid-option', reason, { path: ['map'] });
  }
  function at(t: number): number {
    const value = map.at(t);
    return Number.isFinite(value)
      ? value
      : refuse(`is not finite at t = ${shown(t)}: it is ${value}`);
  }
  function nodes(count: number): Float64Array {
    const x = new Float64Array(count + 1);
    for (let i = 1; i <= count; i++) {
      x[i] = i === count ? 1 : at(i / count);
      if (x[i] <= x[i - 1])
        refuse(
          `does not increase: it is ${shown(x[i - 1])} at t = ${shown((i - 1) / count)}, and ${shown(x[i])} at t = ${shown(i / count)}`,
        );
    }
    return x;
  }

  // At 0 the layer sets the scale.
  if (Math.abs(at(0)) > Math.max(ROUNDING * Math.min(w, 1), 4 * Number.EPSILON))
    refuse(`must be 0 at t = 0, but is ${shown(at(0))}`);
  if (Math.abs(at(1) - 1) > ROUNDING) refuse(`must be 1 at t = 1, but is ${shown(at(1))}`);
  for (const [low, high] of joinsOf(map)) {
    // A switch that is exactly 0 at a point changes sign twice there, so look just past it too.
    const [first, ...rest] = [low, high, Math.min(1, high + Number.EPSILON)].map(at);
    const next = rest.find((value) => Math.abs(value - first) > ROUNDING);
    if (next !== undefined)
      refuse(`jumps at t = ${shown(high)}, from ${shown(first)} to ${shown(next)}`);
  }
  nodes(SAMPLES);
  return { ...map, nodes };
}
