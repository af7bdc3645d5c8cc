/**
 * Where k has a step in y, a change in y moves the step, and no sample of the Jacobian shows that. So the
 * step gets a mesh point, and there the correction jumps by the difference of the two sides' slopes times
 * the distance that the step moves: the saltation matrix of non-smooth dynamics.
 */
import { eliminate, substituteBack } from '../../linear/dense-elimination.js';
import { spacingAt } from '../problem/doubles.js';
import type { Equation, Saltation } from '../problem/equation.js';
import type { BoundProblem, Watch } from '../problem/kernel.js';
import { curvesOn, locate, type Curves } from '../problem/piecewise-polynomial.js';
import { signChanges } from './crossings.js';
import { stateAt, tangentAt } from './linearisation.js';

// Of each part of the state, as a share of its size: a step that crosses a threshold, and changes little else.
const NUDGE = 1e-8;
// A kink or a steep rise changes the slopes by less than this. So low a step hardly slows Newton's method.
const LEAST_JUMP = 1e-3;
const ORIGIN = new Float64Array(1);

/** The derivative of each part of a state, by its equations. Term t + 1 has the derivative t. */
function slopesOf(problem: BoundProblem, x: number, state: Float64Array): Float64Array {
  const { entries, terms, orders, local } = problem;
  const n = orders.length;
  const fields = problem.sample(new Float64Array(entries.length + n), 1, x, ORIGIN, state);
  const rows = new Float64Array(n * (n + 1));
  orders.forEach((_, j) => (rows[j * (n + 1) + n] = fields[entries.length + j]));
  entries.forEach(({ equation, term }, field) => {
    const { unknown, order } = terms[term];
    if (term < local && order === orders[unknown])
      rows[equation * (n + 1) + unknown] = fields[field];
    else rows[equation * (n + 1) + n] -= fields[field] * state[term];
  });
  eliminate(rows, n + 1, n);
  substituteBack(rows, n + 1, n);
  return state.map((value, t) =>
    t < local && terms[t].order === orders[terms[t].unknown]
      ? rows[terms[t].unknown * (n + 1) + n]
      : value,
  );
}

/** At a place where watch w changes sign, from `sign` on its left. Undefined if no slope jumps there. */
function saltationAt(
  problem: BoundProblem,
  curves: Curves,
  x: number,
  w: number,
  sign: number,
): Saltation | undefined {
  const { terms, orders, local, from, to } = problem;
  const { sample, kinds } = problem.watch as Watch;
  const state = new Float64Array(terms.length);
  stateAt(state, problem, curves, 1, x, Float64Array.of(-spacingAt(x)));
  const switchAt = (at: Float64Array, offset = 0): number =>
    sample(new Float64Array(2 * kinds.length), 1, x, Float64Array.of(offset), at)[2 * w];
  const parts = [...terms.keys()].filter(
    (t) => t < local && terms[t].order < orders[terms[t].unknown],
  );
  const sizes = parts.map(
    (t) => Math.abs(state[t]) + curves[terms[t].unknown].height() / (to - from) ** terms[t].order,
  );
  const nudged = (shares: readonly number[]): Float64Array => {
    const moved = state.slice();
    parts.forEach((t, i) => (moved[t] += NUDGE * sizes[i] * shares[i]));
    return moved;
  };
  const gradient = parts.map((_, i) => {
    const [below, above] = [-100, 100].map((share) =>
      switchAt(nudged(parts.map((_t, k) => (k === i ? share : 0)))),
    );
    return (above - below) / (200 * NUDGE * sizes[i]) || 0;
  });
  // What changes sign by a jump of its own, as u/abs(u) does, cannot say how far the step moves.
  const spread = gradient.reduce((total, slope, i) => total + Math.abs(slope) * sizes[i], 0);
  if (!(Math.abs(switchAt(state)) < NUDGE * spread)) return undefined;
  const [left, right] = [sign, -sign].map((side) =>
    slopesOf(problem, x, nudged(gradient.map((g) => side * Math.sign(g)))),
  );
  const step = 100 * NUDGE * (to - from);
  const rate = parts.reduce(
    (total, t, i) => total + gradient[i] * left[t - 1],
    (switchAt(state, step) - switchAt(state, -step)) / (2 * step),
  );
  const isJump = (t: number): boolean =>
    Math.abs(left[t - 1] - right[t - 1]) >
    LEAST_JUMP * (Math.abs(left[t - 1]) + Math.abs(right[t - 1]));
  const jumps = parts.flatMap((t) =>
    isJump(t) ? [{ ...terms[t], weight: (left[t - 1] - right[t - 1]) / rate }] : [],
  );
  if (jumps.length === 0 || !jumps.every(({ weight }) => Number.isFinite(weight))) return undefined;
  return {
    jumps,
    gradient: parts.map((t, i) => ({ ...terms[t], weight: gradient[i] })),
    level: parts.reduce((total, t, i) => total + gradient[i] * state[t], -switchAt(state)),
  };
}

function stepsOf(problem: BoundProblem, curves: Curves): [x: number, saltation: Saltation][] {
  if (!problem.fluxes?.some(({ hasStep }) => hasStep)) return [];
  return signChanges(problem, curves).flatMap(({ x, watch, sign }) => {
    const saltation = saltationAt(problem, curves, x, watch, sign);
    return saltation ? [[x, saltation] as [number, Saltation]] : [];
  });
}

/** The curves on a mesh that has a point at each step. */
export function withStepsOnMesh(problem: BoundProblem, curves: Curves): Curves {
  const [{ mesh }] = curves;
  const least = 1e-14 * (problem.to - problem.from);
  const points = stepsOf(problem, curves).flatMap(([x]) => {
    const k = locate(mesh, x, 0);
    return Math.min(x - mesh[k], mesh[k + 1] - x) > Math.max(least, 16 * spacingAt(x)) ? x : [];
  });
  return points.length === 0
    ? curves
    : curvesOn(
        curves,
        [...new Set([...mesh, ...points])].sort((p, q) => p - q),
      );
}

/** The tangent, with each step at the mesh point nearest to it. */
export function tangentWithSteps(problem: BoundProblem, curves: Curves): Equation {
  const tangent = tangentAt(problem, curves);
  const steps = stepsOf(problem, curves);
  if (steps.length === 0) return tangent;
  const [{ mesh }] = curves;
  const nearest = (x: number): number => {
    const k = locate(mesh, x, 0);
    return x - mesh[k] < mesh[k + 1] - x ? mesh[k] : mesh[k + 1];
  };
  const saltations = new Map(steps.map(([x, saltation]) => [nearest(x), saltation]));
  return { ...tangent, saltations, about: (others) => tangentWithSteps(problem, others) };
}
