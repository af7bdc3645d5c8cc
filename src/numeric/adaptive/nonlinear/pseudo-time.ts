/**
 * The steady equations as the rest state of a motion in time. Each gets the time derivative of its unknown,
 * with the sign that makes its highest derivative diffuse, or carry away from where the conditions stand.
 */
import { workArray } from '../../linear/work-arrays.js';
import type { System } from '../elements/system.js';
import type { BoundProblem } from '../problem/kernel.js';
import type { Curves } from '../problem/piecewise-polynomial.js';
import { residualsAt, stateAt, type Tangent } from './linearisation.js';

export interface Inertia {
  readonly equation: number;
  /** The unknown that moves, the entry of its value in the equation, and its order with any named slopes and fluxes. */
  readonly unknown: number;
  readonly field: number;
  readonly order: number;
  /** The factor of its time derivative, 1 or -1, at sample i of a tangent's fields. */
  signAt(fields: Float64Array, count: number, i: number): number;
}

/** Equations that only name a slope or a flux have none. Nor have constants. */
export function inertiasOf(problem: BoundProblem): Inertia[] {
  const { aliases = [], fluxes = [], entries, rows, terms, orders, local, functions } = problem;
  const fieldOf = (equation: number, unknown: number): number =>
    entries.findIndex(
      ({ equation: own, term }) =>
        own === equation &&
        term < local &&
        terms[term].unknown === unknown &&
        terms[term].order === 0,
    );
  const links = [...aliases, ...fluxes.map(({ flux, of }) => ({ unknown: flux, of }))];
  const roots = [...orders.keys()].filter(
    (j) => j < functions && !links.some(({ unknown }) => unknown === j),
  );
  return roots.flatMap((unknown): Inertia[] => {
    const chain = [unknown];
    for (let grown = true; grown;) {
      const last = chain[chain.length - 1];
      const next = links.find(
        (link) =>
          chain.includes(link.of) &&
          !chain.includes(link.unknown) &&
          fieldOf(last, link.unknown) >= 0,
      );
      if ((grown = next !== undefined)) chain.push(next?.unknown as number);
    }
    const equation = chain[chain.length - 1];
    const order = chain.reduce((total, j) => total + orders[j], 0);
    const lean = problem.conditions
      .flatMap(({ readings }) =>
        readings.filter((reading) => chain.includes(reading.unknown)).slice(0, 1),
      )
      .reduce((total, { x }) => total + (x - problem.from <= problem.to - x ? 1 : -1), 0);
    const sense = (order % 4 >= 2 ? 1 : -1) * (order % 2 === 0 ? 1 : Math.sign(lean));
    const field = fieldOf(equation, unknown);
    if (sense === 0 || field < 0) return [];
    const factors = [
      ...chain.map((j) => rows[j]),
      ...chain.slice(1).map((next, i) => fieldOf(chain[i], next)),
    ];
    const signAt: Inertia['signAt'] = (fields, count, i) =>
      factors.reduce(
        (sign, own) => (fields[own * count + i] < 0 ? -sign : sign),
        sense * (-1) ** (chain.length - 1),
      );
    return [{ equation, unknown, field, order, signAt }];
  });
}

/** The tangent of an implicit Euler step of length 1/rate from `last`. */
export function withTimeStep(
  tangent: Tangent,
  inertias: readonly Inertia[],
  rate: number,
  last: Curves,
): Tangent {
  const { problem } = tangent;
  const { entries, local, terms } = problem;
  const localProblem = { ...problem, terms: terms.slice(0, local) };
  const before = workArray(tangent.state.length);
  return {
    ...tangent,
    about: undefined,
    sample(out, count, base, offsets) {
      tangent.sample(out, count, base, offsets);
      stateAt(before, localProblem, last, count, base, offsets);
      for (const { equation, field, signAt } of inertias)
        for (let i = 0; i < count; i++) {
          const weight = rate * signAt(out, count, i);
          out[field * count + i] -= weight;
          out[(entries.length + equation) * count + i] -=
            weight * before[entries[field].term * count + i];
        }
    },
  };
}

/** The fastest rates at which the terms without derivatives can make a small change grow, and change it at all. */
export function reactionRates(
  { elements, equation: { problem } }: System,
  inertias: readonly Inertia[],
): { growth: number; speed: number } {
  const { entries, rows, terms } = problem;
  let [growth, speed] = [-Infinity, 0];
  for (const { samples, size } of elements)
    for (const { equation, field, signAt } of inertias)
      for (let i = 0; i < size; i++) {
        let others = 0;
        for (let other = rows[equation]; other < rows[equation + 1]; other++) {
          const { order, unknown } = terms[entries[other].term];
          if (other !== field && order === 0 && inertias.some((one) => one.unknown === unknown))
            others += Math.abs(samples[other * size + i]);
        }
        const own = samples[field * size + i];
        growth = Math.max(growth, signAt(samples, size, i) * own + others);
        speed = Math.max(speed, Math.abs(own) + others);
      }
  return { growth, speed };
}

/** True if each unknown's own reaction damps it all along the curves, so that no other solution is likely. */
export function isDamped(problem: BoundProblem, curves: Curves): boolean {
  const inertias = inertiasOf(problem);
  const [{ mesh }] = curves;
  const tangentOf = residualsAt(problem, curves);
  return mesh.slice(1).every((to, k) =>
    [0.1, 0.5, 0.9].every((share) => {
      const { fields } = tangentOf(mesh[k], share * (to - mesh[k]));
      return inertias.every(({ field, signAt }) => signAt(fields, 1, 0) * fields[field] <= 0);
    }),
  );
}
