/** Where to cut the elements whose error is too large. */
import { LayerfitError } from '../../../../generator/errors.js';
import { rough } from '../../wording.js';
import type { Curves, Mesh } from '../problem/piecewise-polynomial.js';
import { cutBody, cutFastModes, cutLayers, cutModes, cutSlopeLayers } from './element-cuts.js';
import { isDivisible, spacingAt } from '../problem/doubles.js';
import { noiseOf } from '../elements/error-indicator.js';
import { cutBesideSingularEnds } from './singular-grading.js';
import type { Seed } from './initial-mesh.js';
import type { System } from '../elements/system.js';

const MOST_ELEMENTS = 40_000;
// A layer this near to 0 is there already.
const AT_ZERO = 1e-20;

/** A solution, with the system that gave it. */
export interface MeshSolution {
  readonly system: System;
  readonly curves: Curves;
  /** By unknown, the size that its errors count against. */
  readonly sizes: readonly number[];
  /** Of several unknowns, one draw of what rounding leaves in each. */
  readonly noise?: Curves;
  /** By element, then by unknown: the error allowed, where it is not the same share of the size everywhere. */
  readonly allowances?: Float64Array;
}

/** What else calls for a cut in an element: an error that its own tail does not show, and where. */
export interface Demands {
  /** By element, then by unknown. */
  readonly errors: Float64Array;
  readonly cuts: ReadonlyMap<number, readonly number[]>;
}

function tooThin(x: number): LayerfitError {
  return new LayerfitError(
    'layer-too-thin',
    `the solution changes at ${rough(x, 10)} over a distance that doubles cannot resolve there, ` +
      `about ${rough(spacingAt(x), 1)} or less; if that is a layer, ${Math.abs(x) < AT_ZERO ? '' : 'move its place to 0 or '}widen it`,
  );
}

/** The mesh with `cutsOf(k)` added to each element k, or the same object if there are none. */
export function subdivided(mesh: Mesh, cutsOf: (k: number, cuts: number[]) => void): Mesh {
  const finer = [mesh[0]];
  const cuts: number[] = [];
  for (let k = 0; k < mesh.length - 1; k++) {
    cutsOf(k, cuts);
    if (cuts.length > 0) {
      const count = finer.length;
      for (const x of cuts.sort((p, q) => p - q))
        if (Math.min(x - finer[finer.length - 1], mesh[k + 1] - x) > spacingAt(x)) finer.push(x);
      if (finer.length === count) throw tooThin(cuts[0]);
      cuts.length = 0;
    }
    finer.push(mesh[k + 1]);
    if (finer.length > MOST_ELEMENTS) {
      throw new LayerfitError(
        'mesh-limit',
        `the limit of ${MOST_ELEMENTS} elements is not enough for this tolerance: the solution ` +
          'or a coefficient oscillates too fast, or rounding in a coefficient makes it rough',
      );
    }
  }
  return finer.length === mesh.length ? mesh : finer;
}

/** The points in order, less any that only fences off a sliver between two wider gaps. */
function thinned(points: readonly number[]): number[] {
  const sorted = [...new Set(points)].sort((p, q) => p - q);
  return sorted.filter((x, i) => {
    const around = Math.min(sorted[i - 1] - sorted[i - 2], sorted[i + 1] - x);
    return !(x - sorted[i - 1] < 0.15 * around);
  });
}

/** A mesh on which each element's error should be under `threshold` times the size of each unknown. */
export function refined(
  { system, curves, sizes, noise, allowances }: MeshSolution,
  seed: Seed,
  threshold: number,
  demands?: Demands,
): Mesh {
  const { isScalar, singularEnds } = system.equation.problem;
  const count = curves.length;
  const slopeRatio = Math.max(100 * threshold, 1e-9);
  return subdivided(system.mesh, (k, cuts) => {
    const element = system.elements[k];
    // The unknown that is furthest from its aim decides.
    let curve = curves[0];
    let allowed = 0;
    let excess = 1;
    let isDemanded = false;
    for (let j = 0; j < count; j++) {
      const aim = allowances ? allowances[k * count + j] : threshold * sizes[j];
      const own = Math.max(aim, noiseOf(curves[j], k, noise?.[j]));
      const share = element.tailOf(curves[j], k) / own;
      if (share > excess) [curve, allowed, excess] = [curves[j], own, share];
      isDemanded ||= demands !== undefined && demands.errors[k * count + j] > own;
    }
    const isRough = excess > 1;
    if (cutModes(cuts, system, k, isRough ? 4 * threshold : 1)) return;
    if (!isScalar) cutFastModes(cuts, system, seed, k, slopeRatio);
    if (cuts.length > 0) return;
    const isLayer = isRough && cutLayers(cuts, element, curve, k, allowed);
    if (isLayer && !element.isRemainder) return;
    const demanded = isDemanded ? demands?.cuts.get(k) : undefined;
    if (demanded) {
      cuts.length = 0;
      for (const x of thinned(demanded)) cuts.push(x);
    }
    if (isRough) return cutBody(cuts, system, curve, seed, k, allowed);
    if (demanded) return;
    if (isScalar) cutSlopeLayers(cuts, system, curve, seed, k, slopeRatio);
    if (cuts.length === 0) element.cutSteepRoots(cuts);
    if (cuts.length === 0 && singularEnds) cutBesideSingularEnds(cuts, element, singularEnds);
    // What the nodes missed lies between them and an end.
    if (cuts.length === 0 && isDemanded && isDivisible(element.from, element.to))
      for (const share of [0.1, 1, 1.9]) cuts.push(element.from + share * element.radius);
  });
}
