/** The equations frozen at one sample of an element, as a first-order system, and its modes. */
import { LayerfitError } from '../../../../../generator/errors.js';
import { balance } from '../../../linear/balancing.js';
import { eliminate, substituteBack } from '../../../linear/dense-elimination.js';
import { eigenvalues, type Complex } from '../../../linear/eigenvalues.js';
import { matrixSign } from '../../../linear/matrix-sign.js';
import { rough } from '../../../wording.js';
import { shiftAt } from '../../problem/arguments.js';
import { isExpanded, SHORT_SHIFT } from '../../problem/delay-modes.js';
import type { BoundProblem } from '../../problem/kernel.js';
import type { Element } from '../element.js';

/** The state is each unknown's derivatives below its order. Where each starts in it; last, its length. */
export function slotsOf({ orders }: BoundProblem): number[] {
  const slots = [0];
  for (const order of orders) slots.push(slots[slots.length - 1] + order);
  return slots;
}

/** The state's derivative by t is `matrix` times the state, each part of it over its `scales`. */
export interface Frozen {
  readonly matrix: Float64Array;
  readonly scales: Float64Array;
  /** The eigenvalues, by their real parts. */
  readonly roots: readonly Complex[];
  /** By unknown, about the sizes of the roots of its own terms, least first. None is slower than the domain is long. */
  readonly rates: readonly (readonly number[])[];
}

export const notSolvable = ({ from, to }: Element): LayerfitError =>
  new LayerfitError(
    'unsupported',
    `the equations cannot be solved for their highest derivatives throughout [${rough(from, 6)}, ${rough(to, 6)}]: the matrix ` +
      'of their coefficients is singular somewhere there, as at a singular point or in a differential-algebraic system',
  );

/** The coefficients in terms of t: a row for each equation, on the highest derivatives and then the state. */
function coefficientsAt(
  problem: BoundProblem,
  slots: readonly number[],
  { samples, size, radius, from, offsets }: Element,
  i: number,
): Float64Array {
  const { entries, terms, orders } = problem;
  const n = orders.length;
  const width = n + slots[n];
  const rows = new Float64Array(n * width);
  entries.forEach((entry, field) => {
    const { unknown, order } = terms[entry.term];
    const by = shiftAt(terms[entry.term], from, offsets[i]);
    if (Math.abs(by) > SHORT_SHIFT * radius) return;
    const add = (d: number, coefficient: number): void => {
      const column = d === orders[unknown] ? unknown : n + slots[unknown] + d;
      rows[entry.equation * width + column] += coefficient * radius ** (orders[entry.equation] - d);
    };
    add(order, samples[field * size + i]);
    if (by !== 0 && isExpanded(problem, entry)) add(order + 1, by * samples[field * size + i]);
  });
  return rows;
}

/** About the sizes of a polynomial's roots, least first, from its Newton polygon. */
function rootSizes(coefficients: readonly number[]): number[] {
  const sizes: number[] = [];
  for (let top = coefficients.length - 1; top > 0;) {
    let [size, corner] = [0, 0];
    for (let k = 0; k < top; k++) {
      const slope = Math.abs(coefficients[k] / coefficients[top]) ** (1 / (top - k));
      if (slope > size) [size, corner] = [slope, k];
    }
    for (; top > corner; top--) sizes.unshift(size);
  }
  return sizes;
}

export function frozenAt(problem: BoundProblem, element: Element, i: number): Frozen {
  const n = problem.orders.length;
  const slots = slotsOf(problem);
  const [length, width] = [slots[n], n + slots[n]];
  const rows = coefficientsAt(problem, slots, element, i);
  // Each equation is scaled by its own highest coefficient, so that pivots favour that one.
  for (let j = 0; j < n; j++) {
    const scale = rows[j * width + j] || 1;
    for (let at = j * width; at < (j + 1) * width; at++) rows[at] /= scale;
  }
  if (!eliminate(rows, width, n)) throw notSolvable(element);
  substituteBack(rows, width, n);
  const slowest = element.radius / (problem.to - problem.from);
  const rates = problem.orders.map((order, j) => {
    const own = j * width + n + slots[j];
    return rootSizes([...rows.subarray(own, own + order), 1]).map((size) => size + slowest);
  });
  // On an element far shorter than some of its modes, an unknown's first derivatives by t are far
  // smaller than its value. Unscaled, they would be lost in the rounding of a fast mode.
  const natural = rates.flatMap((own) => {
    let size = 1;
    return own.map((_, d) => (size *= d === 0 ? 1 : Math.min(1, own[d - 1])));
  });
  const matrix = new Float64Array(length * length);
  for (let j = 0; j < n; j++) {
    const last = slots[j + 1] - 1;
    for (let slot = slots[j]; slot < last; slot++)
      matrix[slot * length + slot + 1] = natural[slot + 1] / natural[slot];
    for (let slot = 0; slot < length; slot++)
      matrix[last * length + slot] = (-rows[j * width + n + slot] * natural[slot]) / natural[last];
  }
  if (!matrix.every((entry) => Math.abs(entry) < 1e150))
    throw new LayerfitError(
      'not-finite',
      `the equation is not finite at ${rough(element.from + element.offsets[i], 6)}, once it is solved for its highest derivative`,
    );
  const scales = balance(matrix, length).map((scale, slot) => scale * natural[slot]);
  return { matrix, scales, rates, roots: eigenvalues(matrix, length).sort((p, q) => p.re - q.re) };
}

/** The sign of the determinant of the highest derivatives' coefficients. */
export function orientationAt(problem: BoundProblem, element: Element, i: number): number {
  const n = problem.orders.length;
  const leading = new Float64Array(n * n);
  problem.entries.forEach(({ equation, term }, field) => {
    const { unknown, order } = problem.terms[term];
    if (term < problem.local && order === problem.orders[unknown])
      leading[equation * n + unknown] = element.samples[field * element.size + i];
  });
  let sign = eliminate(leading, n, n);
  for (let j = 0; j < n; j++) sign *= Math.sign(leading[j * n + j]);
  return sign;
}

/** 1 where a function of the matrix may have an entry. Rounding elsewhere would drive an unknown that is 0. */
function pathsIn(matrix: Float64Array, n: number): Uint8Array {
  const paths = Uint8Array.from(matrix, (entry, at) => Number(entry !== 0 || at % (n + 1) === 0));
  for (let via = 0; via < n; via++)
    for (let i = 0; i < n; i++)
      for (let j = 0; j < n && paths[i * n + via]; j++) paths[i * n + j] |= paths[via * n + j];
  return paths;
}

/** Where slow modes may end and fast ones begin, in units of the number of nodes. */
const BORDERS = [1, 0.7, 1.4, 0.5, 2];

/**
 * The matrix that is 1 on each mode that decays fast to the right, -1 on each that grows fast, and 0
 * on the slow ones. Undefined if all are slow.
 */
export function dampingOf(
  { matrix, scales, roots }: Frozen,
  points: number,
): Float64Array | undefined {
  const n = roots.length;
  // The sign function is ill-conditioned where its step comes near a root.
  const clearance = (border: number): number =>
    Math.min(0.15, ...roots.map(({ re }) => Math.abs(Math.abs(re) / border - 1)));
  const border = BORDERS.map((share) => share * points).reduce((best, next) =>
    clearance(next) > clearance(best) ? next : best,
  );
  if (roots.every(({ re }) => Math.abs(re) < border)) return undefined;
  const [low, high] = [-border, border].map((shift) => matrixSign(matrix, n, roots, shift));
  const links = pathsIn(matrix, n);
  return low.map(
    (entry, at) =>
      links[at] && (-(entry + high[at]) / 2) * (scales[Math.floor(at / n)] / scales[at % n]),
  );
}
