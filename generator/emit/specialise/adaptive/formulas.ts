/** The parts of a kernel that doubles may get wrong, once more as plain data: `Formulas` in the adaptive solver. */
import { derivative } from '../../../language/expression/derivative.js';
import { add, operation, sub, sym, type Expr } from '../../../language/expression/expr.js';
import { formulaOf } from '../../../language/expression/formula-of.js';
import type { Formula } from '../../../language/digits/formula.js';
import { less, piecewise } from '../../../language/expression/piecewise.js';
import { dependsOn, nodesOf, substitute } from '../../../language/expression/traverse.js';
import {
  isLocal,
  termsIn,
  termSymbol,
  X,
  type Problem,
} from '../../../language/problem/problem.js';
import { leavesRange } from '../../../language/problem/checks/magnitudes.js';
import { lineFinder, withLines } from './points.js';
import { risksOf } from './risks.js';
import { within, type Watched } from './watched.js';

/**
 * A `Watched` formula of `fields`, or null if nothing in `stated` is at risk. Its inputs are the
 * parameters, then `inputs`.
 */
export function watchedFormula(
  { parameters }: Problem,
  fields: readonly Expr[],
  stated: readonly Expr[],
  inputs: readonly string[],
  variable = X,
): object | null {
  const lineOf = lineFinder(variable);
  const risks = risksOf(stated, (e) => lineOf(e) !== undefined);
  const { mayFail } = risks;
  const mayCancel = risks.mayCancel || leavesRange(stated, parameters);
  // The shifts of a line may cancel each other, as in x + 1e17 - k.
  const roots = nodesOf(...stated)
    .map((e) => lineOf(e)?.shifts ?? [])
    .filter((shifts) => shifts.length > 1)
    .map((shifts) => shifts.reduce((total, shift) => operation('+', total, shift)));
  const constants = [...risks.constants, ...roots];
  if (!mayCancel && !mayFail && constants.length === 0) return null;
  const names = [...parameters.keys(), ...inputs];
  return {
    fields: formulaOf(fields.map(withLines(variable)), names, variable, parameters),
    constants: formulaOf(constants, names, variable, parameters),
    mayCancel,
    mayFail,
  };
}

/** x less each end, then `edges`. */
export const placesFormula = ({ parameters, domain }: Problem, edges: readonly Expr[]): Formula =>
  formulaOf(
    [...domain.map((end) => sub(sym(X), end)), ...edges],
    [...parameters.keys()],
    X,
    parameters,
  );

/** True if it has a corner, or may have a narrow feature at a place that is rounded. */
const isPlaced = ({ kind, argument }: Watched): boolean =>
  dependsOn(argument, X) &&
  (kind === 'corner' || nodesOf(argument).some((e) => e.kind === '+' || e.kind === '-'));

/** The residual with each history that has such a place written into it. */
function withHistories({ unknowns, shifts, deviations, domain }: Problem, residual: Expr): Expr {
  const values = new Map<string, Expr>();
  for (const term of termsIn(residual).filter((one) => !isLocal(one))) {
    const { unknown, order, shift, deviation = 0 } = term;
    const place = shift === undefined ? deviations[deviation] : add(sym(X), shifts[shift]);
    const name = termSymbol(term);
    unknowns[unknown].history.forEach((history, side) => {
      if (!history || !within(history).some(isPlaced)) return;
      for (let k = 0; k < order; k++) history = derivative(history, X);
      const isBeyond = side === 0 ? less(place, domain[0]) : less(domain[1], place);
      values.set(
        name,
        piecewise(
          substitute(history, new Map([[X, place]])),
          isBeyond,
          values.get(name) ?? sym(name),
        ),
      );
    });
  }
  return values.size > 0 ? substitute(residual, values) : residual;
}

/** `Edges`, or undefined if the equations have no place whose rounding could matter. */
export function edgeFormulas(
  problem: Problem,
  given: readonly Expr[],
  fieldsOf: (residuals: readonly Expr[]) => Expr[],
  inputs: readonly string[],
): object | undefined {
  const { parameters } = problem;
  const residuals = given.map((residual) => withHistories(problem, residual));
  const placed = residuals.flatMap((residual) => within(residual)).filter(isPlaced);
  if (placed.length === 0) return undefined;
  // Two zeros that are too close to tell apart have an extreme between them.
  const edges = placed
    .filter(({ kind }) => kind === 'corner')
    .flatMap(({ argument }) => [derivative(argument, X), argument])
    .filter((e) => dependsOn(e, X));
  return {
    places: placesFormula(problem, edges),
    fields: formulaOf(fieldsOf(residuals), [...parameters.keys(), ...inputs], X, parameters),
  };
}
