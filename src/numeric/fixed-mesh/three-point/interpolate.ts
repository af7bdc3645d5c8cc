/** A three-point scheme's solution between its nodes. */
import type { LinearEquation, LinearSystem, ShiftedTerm } from '../../equation.js';
import { roundingOf } from '../mesh/layers.js';
import { intervalAt } from '../mesh/interval-search.js';
import { fastestRate, seenFrom, solveCell } from './cell-solve.js';
import { smoothCurve, withHistory, type Curve } from './nodal-polynomials.js';

// A cell of at most this many layer widths is resolved.
const RESOLVED = 2;
// This many widths from its end, a layer is below rounding.
const LAYER_REACH = 40;

/**
 * Inside a cell, the solution of the equation itself through the two nodal values: it is as
 * accurate as they are, and follows a layer that is thinner than the cell. In a coarse cell far
 * from any end it would turn the error at the nodes into false layers, so a polynomial serves there.
 */
function curveThrough(
  equation: LinearEquation,
  x: Float64Array,
  y: Float64Array,
  termAt: (term: ShiftedTerm, point: number) => number,
): Curve {
  const { eps, a, b, f, from, to, shifted } = equation;
  const smooth = smoothCurve(x, y);
  const source = (point: number): number =>
    shifted.reduce((rest, term) => rest - term.coefficient(point) * termAt(term, point), f(point));

  function curveIn(i: number): Curve {
    const length = x[i + 1] - x[i];
    const middle = x[i] + length / 2;
    const rate = fastestRate(equation, x[i], x[i + 1]);
    const nearEnd = rate * Math.min(x[i] - from, to - x[i + 1]) < LAYER_REACH;
    // Two values do not fix a solution that oscillates within the cell.
    const oscillates =
      (b(middle) / eps - (a(middle) / (2 * eps)) ** 2) * length ** 2 > RESOLVED ** 2;
    if (!(rate * length <= RESOLVED || (nearEnd && !oscillates))) return smooth;
    const direction = middle - from <= to - middle ? 1 : -1;
    const [near, far] = direction > 0 ? [i, i + 1] : [i + 1, i];
    const terms = seenFrom({ eps, a, b, f: source }, x[near], direction);
    const cell = solveCell(terms, length, y[near], y[far]);
    const distance = (point: number): number => Math.max(0, direction * (point - x[near]));
    return {
      at: (point) => cell.at(distance(point)),
      slopeAt: (point) => direction * cell.slopeAt(distance(point)),
    };
  }

  let [keptCell, kept] = [-1, smooth];
  function curveAt(point: number): Curve {
    let i = intervalAt(x, point);
    // A node takes the cell on its inner side, away from any layer at the nearer end.
    const rounding = Math.min(roundingOf(equation), (x[i + 1] - x[i]) * 1e-6);
    if (point - from < to - point) i += Number(i < x.length - 2 && x[i + 1] - point <= rounding);
    else i -= Number(i > 0 && point - x[i] <= rounding);
    if (i !== keptCell) [keptCell, kept] = [i, curveIn(i)];
    return kept;
  }

  return {
    at(point) {
      const i = intervalAt(x, point);
      return point === x[i] ? y[i] : point === x[i + 1] ? y[i + 1] : curveAt(point).at(point);
    },
    slopeAt: (point) => curveAt(point).slopeAt(point),
  };
}

/** A curve for each unknown. Its equation reads the others, and shifted terms, from polynomials. */
export function interpolate(
  system: LinearSystem,
  x: Float64Array,
  values: readonly Float64Array[],
): Curve[] {
  const continued = system.map((equation, k) => withHistory(smoothCurve(x, values[k]), equation));
  return system.map((equation, own) =>
    curveThrough(equation, x, values[own], ({ by, derivative, unknown = own }, point) =>
      continued[unknown][derivative ? 'slopeAt' : 'at'](point + by),
    ),
  );
}
