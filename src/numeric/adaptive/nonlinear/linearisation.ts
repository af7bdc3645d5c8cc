/** A nonlinear problem linearised about a curve. */
import { workArray } from '../../linear/work-arrays.js';
import { locate, positionIn, type Curve } from '../problem/piecewise-polynomial.js';

import { shiftedAt, type Equation } from '../problem/equation.js';
import type { BoundProblem } from '../problem/kernel.js';
import { jetAt } from '../problem/legendre.js';
import type { System } from '../elements/system.js';

/**
 * Makes a problem easier by putting `y'' + extra*(w'' - w/L^2)` for y'', where w is y less the
 * anchor and L is the length of the domain. As `extra` grows, the solution tends to the anchor.
 */
export interface Easing {
  readonly extra: number;
  readonly anchor: Curve;
}

const jet = new Float64Array(3);

/** Writes y'', y', y and each shifted term at the sample points, as `BoundProblem.sample` reads them. */
export function stateAt(
  state: Float64Array,
  problem: BoundProblem,
  curve: Curve,
  count: number,
  base: number,
  offsets: Float64Array,
): void {
  const { mesh, degree, coefficients } = curve;
  for (let i = 0, k = locate(mesh, base, offsets[0]); i < count; i++) {
    if (Math.abs(positionIn(mesh, k, base, offsets[i])) > 1) k = locate(mesh, base, offsets[i]);
    jetAt(jet, coefficients, k * (degree + 2), degree, positionIn(mesh, k, base, offsets[i]));
    const scale = 2 / (mesh[k + 1] - mesh[k]);
    state[i] = jet[2] * scale * scale;
    state[count + i] = jet[1] * scale;
    state[2 * count + i] = jet[0];
  }
  problem.shifts.forEach((shift, term) => {
    for (let i = 0; i < count; i++)
      state[(3 + term) * count + i] = shiftedAt(problem, curve, shift, base, offsets[i]);
  });
}

const MOST_SAMPLES = 32;
const pull = new Float64Array(MOST_SAMPLES);
const fieldsOf = ({ shifts }: BoundProblem): Float64Array =>
  workArray((4 + shifts.length) * MOST_SAMPLES);

export interface Tangent extends Equation {
  /** The unknowns' values at the points of the last call of `sample`. */
  readonly state: Float64Array;
}

export function tangentAt(problem: BoundProblem, curve: Curve, easing?: Easing): Tangent {
  const state = fieldsOf(problem);
  const eased = easing ? fieldsOf(problem) : state;
  const last = curve.elements - 1;
  const sample: Equation['sample'] = (out, count, base, offsets) => {
    stateAt(state, problem, curve, count, base, offsets);
    if (easing) sampleEased(out, count, base, offsets, easing);
    else problem.sample(out, count, base, offsets, state);
  };
  const sampleEased = (
    out: Float64Array,
    count: number,
    base: number,
    offsets: Float64Array,
    { extra, anchor }: Easing,
  ): void => {
    const restoring = extra / (problem.to - problem.from) ** 2;
    stateAt(eased, problem, anchor, count, base, offsets);
    for (let i = 0; i < count; i++) pull[i] = extra * eased[i] - restoring * eased[2 * count + i];
    eased.set(state);
    for (let i = 0; i < count; i++)
      eased[i] += extra * state[i] - restoring * state[2 * count + i] - pull[i];
    problem.sample(out, count, base, offsets, eased);
    for (let i = 0; i < count; i++) {
      out[(3 + problem.shifts.length) * count + i] += out[i] * pull[i];
      out[2 * count + i] -= out[i] * restoring;
      out[i] *= 1 + extra;
    }
  };
  return {
    problem,
    left: problem.left(curve.within(0, -1, 0), curve.within(0, -1, 1)),
    right: problem.right(curve.within(last, 1, 0), curve.within(last, 1, 1)),
    sample,
    about: (other) => tangentAt(problem, other, easing),
    state,
  };
}

/**
 * Where Newton's method would go from `trial` if it kept the system's Jacobian. `tangent` is the
 * problem's tangent at `trial`. Not finite if the problem is not finite there.
 */
export function simplifiedStep(system: System, tangent: Tangent, trial: Curve): Curve {
  const { problem, state } = tangent;
  const { points } = system.rule;
  const unknowns = 3 + problem.shifts.length;
  const source = system.source.slice();
  const fresh = fieldsOf(problem);
  system.elements.forEach(({ from, offsets, samples, size }, k) => {
    tangent.sample(fresh, size, from, offsets);
    for (let i = 0; i < points; i++) {
      let change = fresh[unknowns * size + i] - samples[unknowns * size + i];
      for (let at = i; at < unknowns * size; at += size)
        change += (samples[at] - fresh[at]) * state[at];
      source[k * points + i] += change;
    }
  });
  (['left', 'right'] as const).forEach((side, s) => {
    const [kept, own] = [system.equation[side], tangent[side]];
    const [y, slope] = [0, 1].map((order) =>
      trial.within(s * (trial.elements - 1), 2 * s - 1, order),
    );
    source[source.length - 2 + s] =
      own.equals + (kept.value - own.value) * y + (kept.slope - own.slope) * slope;
  });
  return system.solve(source);
}
