/**
 * Solves a system without shifts. Each element has two free unknowns. The left condition is carried
 * across the elements to the right, and the right one to the left; where they meet, two equations
 * fix the two unknowns. No step depends on how y is scaled against y', so nothing needs pivoting.
 */
import type { EndCondition } from '../equation.js';
import type { Element } from './element.js';
import type { Equation } from './equation.js';

// Where each number of an element lies in the work arrays. ENDS are as `Element.ends` writes them,
// for each of the two free solutions. A sweep's ROW is its condition on the free unknowns, as they
// enter, and on y and y' as they leave.
const [FIRST, SECOND, STRIDE] = [0, 4, 22];
const [FORWARD, BACKWARD] = [8, 15];
const [ON_FIRST, ON_SECOND, VALUE_IN, SLOPE_IN, VALUE_OUT, SLOPE_OUT, GAIN] = [0, 1, 2, 3, 4, 5, 6];

function carry(work: Float64Array, count: number, end: EndCondition, forward: boolean): void {
  const [enter, leave, sweep] = forward ? [0, 2, FORWARD] : [2, 0, BACKWARD];
  let { value, slope } = end;
  for (let step = 0; step < count; step++) {
    const at = STRIDE * (forward ? step : count - 1 - step);
    const row = at + sweep;
    const first = value * work[at + FIRST + enter] + slope * work[at + FIRST + enter + 1];
    const second = value * work[at + SECOND + enter] + slope * work[at + SECOND + enter + 1];
    work[row + ON_FIRST] = first;
    work[row + ON_SECOND] = second;
    work[row + VALUE_IN] = value;
    work[row + SLOPE_IN] = slope;
    const y1 = work[at + FIRST + leave];
    const dy1 = work[at + FIRST + leave + 1];
    const y2 = work[at + SECOND + leave];
    const dy2 = work[at + SECOND + leave + 1];
    value = first * dy2 - second * dy1;
    slope = second * y1 - first * y2;
    const scale = 1 / (Math.abs(value) + Math.abs(slope));
    work[row + VALUE_OUT] = value *= scale;
    work[row + SLOPE_OUT] = slope *= scale;
    work[row + GAIN] = (y1 * dy2 - y2 * dy1) * scale;
  }
}

/** Carries a condition's right side. `rest` gets what each element's free unknowns must supply. */
function carrySource(
  work: Float64Array,
  rest: Float64Array,
  count: number,
  start: number,
  forward: boolean,
): void {
  const [enter, leave, sweep, slot] = forward ? [0, 2, FORWARD, 4] : [2, 0, BACKWARD, 5];
  let equals = start;
  for (let step = 0; step < count; step++) {
    const k = forward ? step : count - 1 - step;
    const row = STRIDE * k + sweep;
    const at = 6 * k;
    const left =
      equals -
      work[row + VALUE_IN] * rest[at + enter] -
      work[row + SLOPE_IN] * rest[at + enter + 1];
    rest[at + slot] = left;
    equals =
      work[row + GAIN] * left +
      work[row + VALUE_OUT] * rest[at + leave] +
      work[row + SLOPE_OUT] * rest[at + leave + 1];
  }
}

export function chainSolver(
  { left, right }: Equation,
  elements: readonly Element[],
): (source: Float64Array) => Float64Array {
  const count = elements.length;
  const { rule, size } = elements[0];
  const work = new Float64Array(STRIDE * count);
  const rest = new Float64Array(6 * count);
  for (let k = 0; k < count; k++) {
    const element = elements[k];
    element.ends(element.nullSpace, 0, work, STRIDE * k + FIRST);
    element.ends(element.nullSpace, size, work, STRIDE * k + SECOND);
  }
  carry(work, count, left, true);
  carry(work, count, right, false);

  return (source) => {
    const unknowns = new Float64Array(count * size);
    for (let k = 0; k < count; k++) {
      const element = elements[k];
      rule.substitute(element.matrix, element.order, source, k * rule.points, unknowns, k * size);
      element.ends(unknowns, k * size, rest, 6 * k);
    }
    carrySource(work, rest, count, source[count * rule.points], true);
    carrySource(work, rest, count, source[count * rule.points + 1], false);
    for (let k = 0; k < count; k++) {
      const a = work[STRIDE * k + FORWARD + ON_FIRST];
      const b = work[STRIDE * k + FORWARD + ON_SECOND];
      const c = work[STRIDE * k + BACKWARD + ON_FIRST];
      const d = work[STRIDE * k + BACKWARD + ON_SECOND];
      const determinant = a * d - b * c;
      const first = (rest[6 * k + 4] * d - rest[6 * k + 5] * b) / determinant;
      const second = (rest[6 * k + 5] * a - rest[6 * k + 4] * c) / determinant;
      const { nullSpace } = elements[k];
      for (let j = 0; j < size; j++)
        unknowns[k * size + j] += first * nullSpace[j] + second * nullSpace[size + j];
    }
    return unknowns;
  };
}
