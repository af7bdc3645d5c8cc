/**
 * The tolerance holds for values, and a layer too low to matter to y may still carry all of y'. So when
 * a slope is asked for, the solution is refined further, until its slopes pass a check of their own.
 */
import { unlessRefused } from '../../attempt.js';
import type { CheckedSlopes } from '../../solution.js';
import { rough } from '../../wording.js';
import type { Certified } from '../accuracy/error-control.js';
import { nextMesh, solveOn } from '../accuracy/solve-and-refine.js';
import type { Instance } from '../instance.js';
import { cutForSlopes } from '../mesh/element-cuts.js';
import { meshWith, type Seed } from '../mesh/initial-mesh.js';
import { subdivided, type MeshSolution } from '../mesh/refine.js';
import { shrunkAt } from '../mesh/singular-grading.js';
import { featuresAtEdges } from '../nonlinear/crossings.js';
import { tangentWithSteps, withStepsOnMesh } from '../nonlinear/moving-interfaces.js';
import { spacingAt } from '../problem/doubles.js';
import { linearEquation } from '../problem/equation.js';
import type { BoundProblem } from '../problem/kernel.js';
import { curvesOn, locate } from '../problem/piecewise-polynomial.js';
import type { Curve, Curves, Mesh } from '../problem/piecewise-polynomial.js';
import { checkSlopes, slopeBound, type SlopeCheck } from './slope-error.js';

export interface SlopeCurves {
  readonly curves: Curves;
  readonly doubtAt: CheckedSlopes['doubtAt'];
}

// The error of a slope, in tolerances of the largest slope: what is promised, and what refinement aims at.
const [PROMISED, AIMED] = [100, 10];
// Two solves on a coarse mesh are too alike to test each other.
const LOOSEST = 1e-5;
const [MOST_ROUNDS, MOST_STALLS] = [30, 4];
// The share of its width to which the element at a singular end shrinks.
const SINGULAR_DEPTH = 1e-12;
// The effort of all rounds: about a second.
const MOST_WORK = 30_000;

interface Judged extends SlopeCheck {
  /** By unknown, its largest slope. */
  readonly sizes: readonly number[];
  /** The largest error that a finer mesh may lessen, as a share of that. */
  readonly share: number;
}

function largestSlope(curve: Curve, [from, to]: readonly number[]): number {
  let largest = 0;
  for (let k = locate(curve.mesh, from, 0); k < curve.elements && curve.mesh[k] < to; k++)
    for (let t = -1; t <= 1; t += 0.25)
      largest = Math.max(largest, Math.abs(curve.within(k, t, 1)));
  // No error is small beside a slope of 0, so one that rounding cannot tell from 0 gets this size.
  const flat = curve.height() / (to - from);
  return largest > 1e3 * Number.EPSILON * flat ? largest : 1e-6 * flat;
}

function judged(check: SlopeCheck, functions: number, shown: readonly number[]): Judged {
  const { curves, meshErrors, roundingErrors } = check;
  const sizes = curves.map((curve, j) => (j < functions ? largestSlope(curve, shown) : Infinity));
  const share = meshErrors.reduce(
    (most, error, at) =>
      error <= 3 * roundingErrors[at] ? most : Math.max(most, error / sizes[at % sizes.length]),
    0,
  );
  return { ...check, sizes, share };
}

/** A mesh on which each slope should be within `aim` of its largest. */
function finerMesh(
  solved: MeshSolution,
  seed: Seed,
  { curves, meshErrors, roundingErrors, rates, sizes }: Judged,
  aim: number,
): Mesh {
  const count = curves.length;
  const allowances = meshErrors.map((_, at) => {
    const j = at % count;
    return Math.min(aim * solved.sizes[j], (aim * sizes[j]) / rates[(at - j) / count]);
  });
  const least = allowances.reduce(
    (most, own, at) => Math.min(most, own / solved.sizes[at % count] || 1),
    aim,
  );
  const { mesh } = solved.system;
  const forValues = nextMesh({ ...solved, allowances }, seed, Math.max(least, 1e-15));
  // Beside a power such as x^1.5, the slope is still rough where the values are down to rounding.
  const forRoughSlopes = subdivided(mesh, (k, cuts) => {
    const [from, width] = [mesh[k], mesh[k + 1] - mesh[k]];
    const isRough = curves.some((curve, j) => {
      const allowed = Math.max(aim * sizes[j], 3 * roundingErrors[k * count + j]);
      return Math.min(meshErrors[k * count + j], slopeBound(curve, k, curve.degree - 3)) > allowed;
    });
    const isCut = forValues[locate(forValues, from, 0) + 1] < mesh[k + 1];
    const least = 64 * spacingAt(from);
    for (const share of isRough && !isCut ? [0.01, 0.1, 0.5, 0.9, 0.99] : [])
      if (Math.min(share, 1 - share) * width > least) cuts.push(from + share * width);
  });
  return forRoughSlopes === mesh ? forValues : meshWith(forValues, forRoughSlopes);
}

/** A faint power at a singular end, or a feature in y that an end only touches, may show in no value. */
function gradedAtEnds(problem: BoundProblem, start: Curves): Curves {
  let curves = curvesOn(start, shrunkAt(start[0].mesh, problem.singularEnds ?? [], SINGULAR_DEPTH));
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const [{ mesh }] = curves;
    const found = featuresAtEdges(problem, curves);
    if (found.size === 0) break;
    curves = curvesOn(
      curves,
      subdivided(mesh, (k, cuts) => cuts.push(...(found.get(k) ?? []))),
    );
  }
  return curves;
}

/** The best of some rounds of refinement, unless even the first is refused. */
function refinedForSlopes(
  instance: Instance,
  start: Curves,
  tol: number,
  shown: readonly number[],
): Judged | undefined {
  const { problem, linear } = instance;
  // A shift copies a low layer to points where nothing else shows one.
  const seed =
    problem.shifts.length > 0 ? { ...instance.seed, corners: instance.seed.mesh } : instance.seed;
  const target = Math.min(AIMED * tol, LOOSEST);
  const known = linear ? linearEquation(problem) : undefined;
  let best: Judged | undefined;
  let solved: MeshSolution | undefined;
  unlessRefused(() => {
    let [curves, aim, work, stalls] = [gradedAtEnds(problem, start), target, 0, 0];
    for (let round = 0; round < MOST_ROUNDS; round++) {
      if (!linear) curves = withStepsOnMesh(problem, curves);
      const [{ mesh }] = curves;
      solved = solveOn(known ?? tangentWithSteps(problem, curves), mesh, solved?.system);
      const { system } = solved;
      const withLayers = subdivided(mesh, (k, cuts) => cutForSlopes(cuts, system, seed, k, aim));
      if (withLayers !== mesh && round < MOST_ROUNDS / 2) {
        curves = curvesOn(curves, withLayers);
        continue;
      }
      const check = judged(checkSlopes(solved, seed), problem.functions, shown);
      if (!(check.share < Infinity)) return;
      if (best && !(check.share < best.share / 2)) stalls++;
      if (!best || check.share < best.share) best = check;
      work += system.effort.spent;
      if (check.share <= target || stalls > MOST_STALLS || work > MOST_WORK) return;
      // The error may come from elsewhere, where it is within its own allowance.
      let finer = finerMesh(solved, seed, check, aim);
      if (finer === mesh) finer = finerMesh(solved, seed, check, (aim /= 100));
      if (finer === mesh && linear) return;
      curves = curvesOn(check.curves, finer);
    }
  });
  solved?.system.release();
  return best;
}

/** `shown` are the ends of the part of the domain in which the largest slope is sought. */
export function slopeCurvesOf(
  instance: Instance,
  { curves: start, errorEstimates, softening }: Certified,
  tol: number,
  shown: readonly number[],
): SlopeCurves {
  const { names } = instance.problem;
  const best = refinedForSlopes(instance, start, tol, shown);
  // A caller's plain functions may have changed since the solve.
  const isSameSolution = (curve: Curve, j: number): boolean =>
    j >= names.length ||
    curve.distance(start[j].on(curve.mesh)) <=
      30 * Math.max(errorEstimates[j], tol * curve.height());
  if (!best?.curves.every(isSameSolution)) {
    return {
      curves: start,
      doubtAt: (j) => `the slope ${names[j]}' could not be checked, and may miss the tolerance`,
    };
  }
  const { curves, meshErrors, roundingErrors, sizes } = best;
  const [{ mesh }] = curves;
  const doubtAt = (j: number, x: number): string | undefined => {
    if (x < mesh[0] || x > mesh[mesh.length - 1]) return undefined;
    const at = locate(mesh, x, 0) * curves.length + j;
    const error =
      meshErrors[at] + roundingErrors[at] + Math.abs(softening?.residue[j].at(x, 0, 1) ?? 0);
    if (error <= PROMISED * tol * sizes[j]) return undefined;
    const cause =
      error <= 30 * roundingErrors[at]
        ? `Over so short a distance as ${names[j]} can change in there, its last digits decide the slope, and doubles do not hold them`
        : 'The slope may be unbounded there, or approach its limit more slowly than a mesh can follow';
    return (
      `the slope ${names[j]}' at ${rough(x, 10)} may be off by ${rough(error, 1)}, which is more than ` +
      `${PROMISED} times the tolerance of its largest size, ${rough(sizes[j], 2)}. ${cause}`
    );
  };
  return { curves, doubtAt };
}
