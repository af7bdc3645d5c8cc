/** A nonlinear problem linearised about some curves. */
import { workArray } from '../../linear/work-arrays.js';
import { locate, positionIn, type Curves } from '../problem/piecewise-polynomial.js';
import { nonlocalAt, readingOf, type Equation } from '../problem/equation.js';
import type { BoundProblem } from '../problem/kernel.js';
import { integralAt } from '../problem/integral-values.js';
import { jetAt } from '../problem/legendre.js';
import type { System } from '../elements/system.js';

/**
 * Makes an equation easier by putting `y'' + extra*(w'' - w/L^2)` for y'', and the like for other
 * orders, where w is its unknown less the anchor and L is the length of the domain. As `extra` grows,
 * the solution tends to the anchor.
 */
export interface Easing {
  /** By equation. */
  readonly extras: readonly number[];
  readonly anchor: Curves;
}

const jet = new Float64Array(3);

/** Writes each of the problem's terms at the sample points, as `BoundProblem.sample` reads them. */
export function stateAt(
  state: Float64Array,
  problem: BoundProblem,
  curves: Curves,
  count: number,
  base: number,
  offsets: Float64Array,
): void {
  const { orders, local, terms } = problem;
  for (let j = 0, top = 0; j < orders.length; top += (orders[j++] + 1) * count) {
    const { mesh, degree, coefficients } = curves[j];
    const highest = orders[j];
    const value = top + highest * count;
    for (let i = 0, k = locate(mesh, base, offsets[0]); i < count; i++) {
      let t = positionIn(mesh, k, base, offsets[i]);
      if (Math.abs(t) > 1)
        t = positionIn(mesh, (k = locate(mesh, base, offsets[i])), base, offsets[i]);
      const scale = 2 / (mesh[k + 1] - mesh[k]);
      jetAt(jet, coefficients, k * (degree + 2), degree, t);
      state[value + i] = jet[0];
      state[value - count + i] = jet[1] * scale;
      if (highest > 1) state[value - 2 * count + i] = jet[2] * scale * scale;
      for (let order = 3; order <= highest; order++)
        state[value - order * count + i] = curves[j].within(k, t, order);
    }
  }
  for (let term = local; term < terms.length; term++)
    for (let i = 0; i < count; i++)
      state[term * count + i] = nonlocalAt(problem, curves, terms[term], base, offsets[i]);
}

/** The most points in one call of a sampler. */
export const MOST_SAMPLES = 18;
const pull = new Float64Array(MOST_SAMPLES);
const stateOf = ({ terms }: BoundProblem): Float64Array => workArray(terms.length * MOST_SAMPLES);
const fieldsOf = ({ entries, orders }: BoundProblem): Float64Array =>
  workArray((entries.length + orders.length) * MOST_SAMPLES);

export interface Tangent extends Equation {
  /** The terms at the points of the last call of `sample`. */
  readonly state: Float64Array;
}

/** Samples each eased equation again, with its own highest derivative replaced. */
function easedSampler(
  problem: BoundProblem,
  state: Float64Array,
  { extras, anchor }: Easing,
): Equation['sample'] {
  const { from, to, entries, rows, orders } = problem;
  const [anchored, eased, fields] = [stateOf(problem), stateOf(problem), fieldsOf(problem)];
  return (out, count, base, offsets) => {
    if (extras.includes(0)) problem.sample(out, count, base, offsets, state);
    stateAt(anchored, problem, anchor, count, base, offsets);
    for (let j = 0; j < orders.length; j++) {
      const [extra, order] = [extras[j], orders[j]];
      if (extra === 0) continue;
      // The sign is that which leaves an even order with no resonance.
      const restoring = (order % 4 === 2 ? extra : -extra) / (to - from) ** order;
      const top = entries[rows[j]].term * count;
      const value = top + order * count;
      eased.set(state);
      for (let i = 0; i < count; i++) {
        pull[i] = extra * anchored[top + i] - restoring * anchored[value + i];
        eased[top + i] += extra * state[top + i] - restoring * state[value + i] - pull[i];
      }
      problem.sample(fields, count, base, offsets, eased);
      const [first, source] = [rows[j] * count, (entries.length + j) * count];
      for (let at = first; at < rows[j + 1] * count; at++) out[at] = fields[at];
      for (let i = 0; i < count; i++) {
        out[source + i] = fields[source + i] + out[first + i] * pull[i];
        out[first + order * count + i] -= out[first + i] * restoring;
        out[first + i] *= 1 + extra;
      }
    }
  };
}

/** y^(3/2) is undefined where an error takes a vanishing y below 0. There the tangent is taken just above. */
function flipFaintValues(
  { faint = [], terms, entries, orders }: BoundProblem,
  fields: Float64Array,
  count: number,
  state: Float64Array,
): boolean {
  let isFlipped = false;
  for (let i = 0; i < count; i++) {
    if (!orders.some((_, j) => Number.isNaN(fields[(entries.length + j) * count + i]))) continue;
    terms.forEach(({ unknown, order }, term) => {
      const value = state[term * count + i];
      if (order > 0 || !(value < 0 && -value < faint[unknown])) return;
      state[term * count + i] = -value;
      isFlipped = true;
    });
  }
  return isFlipped;
}

export function tangentAt(problem: BoundProblem, curves: Curves, easing?: Easing): Tangent {
  const state = stateOf(problem);
  const sampleEased = easing && easedSampler(problem, state, easing);
  return {
    problem,
    conditions: problem.conditions.map(({ readings, tangent }) =>
      tangent(readings.map((reading) => readingOf(curves, reading))),
    ),
    sample(out, count, base, offsets) {
      stateAt(state, problem, curves, count, base, offsets);
      if (sampleEased) sampleEased(out, count, base, offsets);
      else problem.sample(out, count, base, offsets, state);
      if (problem.faint && flipFaintValues(problem, out, count, state))
        problem.sample(out, count, base, offsets, state);
    },
    iterate: curves,
    about: (others) => tangentAt(problem, others, easing),
    state,
  };
}

/** What each equation leaves at a point of some curves, with the tangent there. Each call overwrites the last. */
export function residualsAt(
  problem: BoundProblem,
  curves: Curves,
): (
  base: number,
  offset: number,
) => { residuals: number[]; fields: Float64Array; state: Float64Array } {
  const { entries, orders } = problem;
  const [{ sample, state }, fields] = [tangentAt(problem, curves), fieldsOf(problem)];
  return (base, offset) => {
    sample(fields, 1, base, Float64Array.of(offset));
    const residuals = orders.map((_, j) => -fields[entries.length + j]);
    entries.forEach(
      ({ equation, term }, field) => (residuals[equation] += fields[field] * state[term]),
    );
    return { residuals, fields, state };
  };
}

/**
 * Where Newton's method would go from `trial` if it kept the system's Jacobian. `tangent` is the
 * problem's tangent at `trial`. Not finite if the problem is not finite there.
 */
export function simplifiedStep(system: System, tangent: Tangent, trial: Curves): Curves {
  const { problem, state } = tangent;
  const { entries, rows, terms } = problem;
  const { iterate } = system.equation;
  const { points } = system.rule;
  const source = system.source.slice();
  const fresh = fieldsOf(problem);
  let place = 0;
  for (const { from, offsets, samples, size, sourceAt } of system.elements) {
    tangent.sample(fresh, size, from, offsets);
    for (let own = 0; own < trial.length; own++)
      for (let i = 0; i < points; i++) {
        let change = fresh[sourceAt + own * size + i] - samples[sourceAt + own * size + i];
        for (
          let field = rows[own], at = field * size + i;
          field < rows[own + 1];
          field++, at += size
        ) {
          const { term } = entries[field];
          const { integral } = terms[term];
          change += (samples[at] - fresh[at]) * state[term * size + i];
          if (!integral || integral.isLinear) continue;
          const kept = integralAt(problem, integral, trial, from, offsets[i], iterate);
          change += samples[at] * (kept - state[term * size + i]);
        }
        source[place++] += change;
      }
  }
  problem.conditions.forEach(({ readings }, c) => {
    const [kept, own] = [system.equation.conditions[c], tangent.conditions[c]];
    source[place++] = readings.reduce(
      (total, reading, r) => total + (kept[r] - own[r]) * readingOf(trial, reading),
      own[readings.length],
    );
  });
  return system.solve(source);
}
