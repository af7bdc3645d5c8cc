/** The equation solved accurately inside one mesh cell, however thin its layers are. */
import { tableau } from '../../../../generated/cell/gauss.js';
import type { Terms } from '../collocation/interval.js';
import { collocate } from '../collocation/solve.js';
import type { Direction } from '../mesh/modes.js';
import type { Curve } from './nodal-polynomials.js';

// Steps that start at the layer's width and grow by this factor damp it by about 1e-20 in all.
const GROWTH = 1.4;

/** A bound on |lambda| for the frozen solutions exp(lambda*x), near the ends and middle of a cell. */
export function fastestRate({ eps, a, b }: Terms, from: number, to: number): number {
  const rateAt = (share: number): number => {
    const x = from + share * (to - from);
    return Math.abs(a(x)) / eps + Math.sqrt(Math.abs(b(x)) / eps);
  };
  return Math.max(rateAt(0.01), rateAt(0.5), rateAt(0.99));
}

/** A mesh of [0, length], graded towards both ends. */
function gradedMesh(length: number, rate: number): Float64Array {
  const near = [0];
  const first = Math.max(1 / rate, length * 1e-40);
  for (let step = first, t = step; t + step / 2 < length / 2; t += step *= GROWTH) near.push(t);
  // Doubles cannot hold the finest steps at the far end; the grading at 0 damps what they miss.
  const far = near.filter((t) => t === 0 || t > length * 1e-14).map((t) => length - t);
  return Float64Array.from([...near, ...(rate * length > 1 ? [length / 2] : []), ...far.reverse()]);
}

/** The equation in the distance t from `origin`, in which a layer there is free of rounding. */
export function seenFrom({ eps, a, b, f }: Terms, origin: number, direction: Direction): Terms {
  return {
    eps,
    a: (t) => direction * a(origin + direction * t),
    b: (t) => b(origin + direction * t),
    f: (t) => f(origin + direction * t),
  };
}

/** The solution on [0, length] that takes the given values at the two ends. */
export function solveCell(terms: Terms, length: number, first: number, last: number): Curve {
  const [left, right] = [first, last].map((equals) => ({ value: 1, slope: 0, equals }));
  const equation = { ...terms, shifted: [], from: 0, to: length, left, right };
  return collocate(equation, tableau, gradedMesh(length, fastestRate(terms, 0, length)));
}
