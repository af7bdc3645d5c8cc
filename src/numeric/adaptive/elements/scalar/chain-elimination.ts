/**
 * Solves a system without shifts. Each element has two free unknowns. The left condition is carried
 * across the elements as a relation between y and y', until it meets the right condition; then each
 * element, going back, takes its second equation from continuity. This is Gaussian elimination,
 * but only the way back has a pivot to choose.
 */
import type { Solver } from '../../../linear/sparse-solver.js';
import { workArray } from '../../../linear/work-arrays.js';
import type { Equation } from '../../problem/equation.js';
import type { Collocation } from '../element.js';
import type { ScalarElement } from './element.js';

// The numbers kept for each element. FIRST and SECOND start what `Element.ends` writes for its two
// free solutions. At its left end `VALUE*y + SLOPE*y'` is known, which is the sum of ON_FIRST and
// ON_SECOND times the free unknowns; GAIN carries that to the right end.
const FIRST = 0;
const SECOND = 4;
const VALUE = 8;
const SLOPE = 9;
const ON_FIRST = 10;
const ON_SECOND = 11;
const GAIN = 12;
// 1 if continuity of y' is the better second equation, and 0 if that of y is.
const BY_SLOPE = 13;
const STRIDE = 14;

function sweep(
  { conditions, problem }: Equation,
  elements: readonly ScalarElement[],
): Float64Array {
  // The relation at the right end of the last element is kept too.
  const work = workArray(STRIDE * (elements.length + 1));
  work[VALUE] = conditions[0][0];
  work[SLOPE] = conditions[0][1];
  for (let k = 0, at = 0; k < elements.length; k++, at += STRIDE) {
    const element = elements[k];
    element.ends(element.nullSpace, 0, work, at + FIRST);
    element.ends(element.nullSpace, element.size, work, at + SECOND);
    const first = work[at + VALUE] * work[at + FIRST] + work[at + SLOPE] * work[at + FIRST + 1];
    const second = work[at + VALUE] * work[at + SECOND] + work[at + SLOPE] * work[at + SECOND + 1];
    const y1 = work[at + FIRST + 2];
    const dy1 = work[at + FIRST + 3];
    const y2 = work[at + SECOND + 2];
    const dy2 = work[at + SECOND + 3];
    const value = first * dy2 - second * dy1;
    const slope = second * y1 - first * y2;
    const scale = 1 / (Math.abs(value) + Math.abs(slope));
    const rate = element.speeds[1] / element.radius + 1 / (problem.to - problem.from);
    work[at + ON_FIRST] = first;
    work[at + ON_SECOND] = second;
    work[at + GAIN] = (y1 * dy2 - y2 * dy1) * scale;
    work[at + BY_SLOPE] = Math.abs(value) > 2 * rate * Math.abs(slope) ? 1 : 0;
    work[at + STRIDE + VALUE] = value * scale;
    work[at + STRIDE + SLOPE] = slope * scale;
  }
  return work;
}

export function chainSolver({ equation, elements }: Collocation<ScalarElement>): Solver {
  const count = elements.length;
  const { rule, size } = elements[0];
  const work = sweep(equation, elements);
  // For each element, the ends of its particular solution, and what its free unknowns must add.
  const ends = workArray(5 * count);

  return (source) => {
    const unknowns = workArray(count * size);
    const joins = count * rule.points;
    const dropAt = (k: number, order: number): number =>
      k > 0 && source.length > joins + 2 ? source[joins + 2 * k + order] : 0;
    let equals = source[joins];
    for (let k = 0, at = 0, e = 0; k < count; k++, at += STRIDE, e += 5) {
      const element = elements[k];
      rule.substitute(element.matrix, element.order, source, k * rule.points, unknowns, k * size);
      element.ends(unknowns, k * size, ends, e);
      ends[e + 4] =
        equals -
        work[at + VALUE] * (ends[e] + dropAt(k, 0)) -
        work[at + SLOPE] * (ends[e + 1] + dropAt(k, 1));
      equals =
        work[at + GAIN] * ends[e + 4] +
        work[at + STRIDE + VALUE] * ends[e + 2] +
        work[at + STRIDE + SLOPE] * ends[e + 3];
    }
    let value = equation.conditions[1][0];
    let slope = equation.conditions[1][1];
    equals = source[joins + 1];
    for (let k = count - 1; k >= 0; k--) {
      const at = STRIDE * k;
      const e = 5 * k;
      const a = work[at + ON_FIRST];
      const b = work[at + ON_SECOND];
      const c = value * work[at + FIRST + 2] + slope * work[at + FIRST + 3];
      const d = value * work[at + SECOND + 2] + slope * work[at + SECOND + 3];
      const rest = equals - value * ends[e + 2] - slope * ends[e + 3];
      const determinant = a * d - b * c;
      let u = (ends[e + 4] * d - rest * b) / determinant;
      const v = (rest * a - ends[e + 4] * c) / determinant;
      // Near a singularity Cramer's rule rounds the two apart, which would leave a jump in y.
      if (2 * Math.abs(determinant) < Math.abs(a * d)) u = (rest - d * v) / c;
      const { nullSpace } = elements[k];
      for (let j = 0; j < size; j++)
        unknowns[k * size + j] += u * nullSpace[j] + v * nullSpace[size + j];
      if (k === 0) break;
      slope = work[at - STRIDE + BY_SLOPE];
      value = 1 - slope;
      const order = slope | 0;
      equals =
        ends[e + order] +
        u * work[at + FIRST + order] +
        v * work[at + SECOND + order] +
        dropAt(k, order);
    }
    return unknowns;
  };
}
