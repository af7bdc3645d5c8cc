/** The general case: any number of unknowns, of any orders, with conditions at any points. */
import { LayerfitError } from '../../../../../generator/errors.js';
import { withFarLinks } from '../../../linear/far-links.js';
import { eliminateRows } from '../../../linear/row-elimination.js';
import type { Solver } from '../../../linear/sparse-solver.js';
import type { Collocation, ElementKind } from '../element.js';
import { Assembly } from './assembly.js';
import { GeneralElement } from './element.js';
import { notSolvable, orientationAt } from './modes.js';

// 360 MB for the matrix and its factors.
const MOST_ENTRIES = 3e7;
const MOST_PASSES = 3;
// A correction under this part of an unknown leaves about its square.
const [SETTLED, ROUGHLY_SETTLED] = [1e-9, 0.1];

/** In a linear problem, highest derivatives whose determinant changes sign have a singular point. */
function checkOrientation({ equation, elements, rule }: Collocation): void {
  const { problem } = equation;
  const isCoupled = problem.entries.some(({ equation: own, term }) => {
    const { unknown, order, by } = problem.terms[term];
    return unknown !== own && by === 0 && order === problem.orders[unknown];
  });
  if (equation.about || !isCoupled) return;
  const sign = orientationAt(problem, elements[0], rule.points);
  for (const element of elements)
    if (
      orientationAt(problem, element, rule.points + 1) !== sign ||
      orientationAt(problem, element, rule.points / 2) !== sign
    )
      throw notSolvable(element);
}

function tooLarge({ equation, elements }: Collocation): LayerfitError {
  const { shifts, remote, functions } = equation.problem;
  const links = shifts.length > 0 ? 'shifts' : 'integrals or deviating arguments';
  const cause =
    shifts.length + remote.length > 0
      ? `the ${links} link them too strongly, or the solution has too many layers or waves`
      : 'the solution has more layers or waves than can be followed';
  return new LayerfitError(
    'mesh-limit',
    `the limit on memory is reached at ${elements.length} elements of ${functions} ${functions > 1 ? 'unknowns' : 'unknown'}: ${cause}`,
  );
}

function factorise(collocation: Collocation<GeneralElement>): Solver {
  const { equation, elements, rule, effort } = collocation;
  const { orders, conditions } = equation.problem;
  checkOrientation(collocation);
  const assembly = new Assembly(collocation);
  const { matrix, far, places } = assembly;
  const factors = assembly.assemble(MOST_ENTRIES) && eliminateRows(matrix, assembly, MOST_ENTRIES);
  if (!factors) throw tooLarge(collocation);
  // More unknowns get more time: the unit of effort grows with the length of the state.
  const spend = (operations: number): void => {
    effort.spent += operations / (750 * conditions.length);
  };
  effort.spent += 8 * elements.length;
  spend(factors.operations + 100 * (far?.count ?? 0));
  const refuse = (): never => {
    throw tooLarge(collocation);
  };
  const solve = far?.count
    ? withFarLinks({ ...assembly, far }, factors, MOST_ENTRIES, spend, refuse)
    : factors.solve;

  const stride = rule.points + 2;
  const length = elements.length * stride;
  /** The coefficients of each unknown's curve in turn, and the largest of each. */
  const coefficientsOf = (unknowns: Float64Array): [Float64Array, number[]] => {
    const all = new Float64Array(orders.length * length);
    const sizes = orders.map((_, j) => {
      let largest = 0;
      for (let k = 0, to = j * length; k < elements.length; k++, to += stride)
        for (let p = 0, from = assembly.columnOf(k, j); p <= rule.points; p++)
          largest = Math.max(largest, Math.abs((all[to + p] = unknowns[from + p])));
      return largest;
    });
    return [all, sizes];
  };

  // The unknowns' sizes were only guessed when the pivots were chosen. Iterative refinement makes up
  // for that, and leaves each equation as exact as its own terms are.
  let isAccurate = false;
  return (source, isRough) => {
    const values = new Float64Array(places.length);
    places.forEach(
      (place, r) => (values[r] = place >= 0 && place < source.length ? source[place] : 0),
    );
    if (source === collocation.source)
      assembly.constants.forEach((value, r) => (values[r] += value));
    const unknowns = solve(values);
    if (isRough && isAccurate) return coefficientsOf(unknowns)[0];
    for (let pass = 1; ; pass++) {
      const correction = solve(
        values.map(
          (value, r) => value - matrix.times(r, unknowns) - (far?.times(r, unknowns) ?? 0),
        ),
      );
      for (let at = 0; at < unknowns.length; at++) unknowns[at] += correction[at];
      const [[all, sizes], [, changes]] = [unknowns, correction].map(coefficientsOf);
      const isWithin = (share: number): boolean =>
        changes.every((change, j) => !(change > share * sizes[j]));
      // Factors that gave one solution to many digits need no help to give a rough one.
      if (pass === 1) isAccurate = sizes.every((size) => size > 0) && isWithin(SETTLED);
      if (pass === MOST_PASSES || isWithin(isRough ? ROUGHLY_SETTLED : SETTLED)) return all;
    }
  };
}

export const GENERAL: ElementKind<GeneralElement> = {
  take: (rule) => new GeneralElement(rule),
  release: () => undefined,
  factorise,
};
