/**
 * Newton's method finds unstable solutions as readily as stable ones, and a user who gave no guess
 * seldom means one. A change that grows in pseudo-time is one to which the steady response is opposite.
 */
import { rule as working } from '../../../../generated/adaptive/working.js';
import { workArray } from '../../linear/work-arrays.js';
import { ofSystem } from '../elements/measured-system.js';
import type { System } from '../elements/system.js';
import type { BoundProblem } from '../problem/kernel.js';
import { Curve, type Curves } from '../problem/piecewise-polynomial.js';
import { lengthOf, productOf, scaled } from './distance.js';
import { tangentAt } from './linearisation.js';
import { inertiasOf, reactionRates, withTimeStep, type Inertia } from './pseudo-time.js';

// Steps of inverse iteration: about no growth, and about the fastest that there can be.
const [SLOW_STEPS, FAST_STEPS] = [6, 16];
// The cosine of the angle within which a response counts as opposite to its source.
const OPPOSITE = -0.95;
// A layer that is free to slide grows at a rate of 0, which errors move by less than this share of the fastest.
const NEUTRAL = 1e-5;

/** The change that is left after a step in time, or at rest, under this source. */
function responseTo(system: System, inertias: readonly Inertia[], change: Curves): Curves {
  const { points, nodes } = system.rule;
  const source = workArray(system.source.length);
  system.elements.forEach(({ samples, size }, k) => {
    for (const { equation, unknown, signAt } of inertias)
      for (let i = 0; i < points; i++)
        source[(k * change.length + equation) * points + i] =
          -signAt(samples, size, i) * change[unknown].within(k, nodes[i], 0);
  });
  return system.respond(source);
}

const isPositive = (curve: Curve): boolean =>
  curve.mesh.slice(1).every((_, k) => [-0.7, 0, 0.7].every((t) => curve.within(k, t, 0) > 0));

function isUnstable(problem: BoundProblem, curves: Curves, inertias: readonly Inertia[]): boolean {
  const [{ mesh }] = curves;
  const tangent = tangentAt(problem, curves);
  const sizes = curves.map((_, j) => Number(inertias.some(({ unknown }) => unknown === j)));
  const iterated = (system: System, start: Curves, steps: number): Curves => {
    let change = start;
    for (let step = 0; step < steps; step++)
      change = responseTo(system, inertias, scaled(1 / lengthOf(change, sizes), change));
    return change;
  };
  const judge = (steady: System): boolean => {
    const { growth, speed } = reactionRates(steady, inertias);
    // Lopsided in x and among the unknowns, so that it holds some of every mode.
    const start = curves.map((_, j) =>
      Curve.fit(
        (x) => 1 + (j + (x - problem.from) / (problem.to - problem.from)) / 2,
        mesh,
        working.points,
      ),
    );
    const first = responseTo(steady, inertias, start);
    // For one equation of order 2 the maximum principle settles it.
    if (problem.isScalar && problem.terms.length === problem.local && isPositive(first[0]))
      return false;
    const grows = (mode: Curves): boolean => {
      let change = mode;
      return [0, 1].every(() => {
        const source = scaled(1 / lengthOf(change, sizes), change);
        change = responseTo(steady, inertias, source);
        const length = lengthOf(change, sizes);
        return (
          productOf(source, change, sizes) < OPPOSITE * length &&
          length * NEUTRAL * Math.max(growth, Math.min(speed, 1)) < 1
        );
      });
    };
    if (grows(iterated(steady, first, SLOW_STEPS))) return true;
    if (!(growth > 0)) return false;
    // The fastest growth may be far under its bound.
    return [1.1, 0.2].some((share) => {
      const stepped = withTimeStep(tangent, inertias, share * growth, curves);
      const mode = ofSystem(stepped, mesh, (system) => iterated(system, start, FAST_STEPS));
      return mode !== undefined && grows(mode);
    });
  };
  return ofSystem(tangent, mesh, judge) ?? false;
}

/** Of a solution found with no guess. Stability has a meaning where every unknown diffuses, and no constant is sought. */
export function instabilityWarnings(problem: BoundProblem, curves: Curves): string[] {
  const { functions, names, aliases = [], conditions, guess = [] } = problem;
  const inertias = inertiasOf(problem);
  const points = new Set(
    conditions.flatMap(({ readings }) =>
      readings.filter(({ isTail }) => !isTail).map(({ x }) => x),
    ),
  );
  const hasMeaning =
    names.length === functions &&
    inertias.length === functions - aliases.length &&
    inertias.every(({ order }) => order % 2 === 0) &&
    [...points].every((x) => x === problem.from || x === problem.to) &&
    points.size + (problem.singularEnds ?? []).filter((x) => !points.has(x)).length === 2;
  if (!hasMeaning || guess.some(Boolean) || !isUnstable(problem, curves, inertias)) return [];
  return [
    'the solution found is unstable: if the equation were the steady state of a diffusion in time, a small change would grow. ' +
      'There may be other solutions, and a stable one is usually meant. To choose one, give a guess of its shape; ' +
      'with a guess this warning is not given',
  ];
}
