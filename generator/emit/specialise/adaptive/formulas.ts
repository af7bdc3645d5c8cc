/** The parts of a kernel that doubles may get wrong, once more as plain data: `Formulas` in the adaptive solver. */
import { sub, sym, type Expr } from '../../../language/expression/expr.js';
import { formulaOf } from '../../../language/expression/formula-of.js';
import { dependsOn } from '../../../language/expression/traverse.js';
import { X, type Problem } from '../../../language/problem/problem.js';
import { lineFinder, withLines } from './points.js';
import { risksOf } from './risks.js';
import { within } from './watched.js';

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
  const { mayCancel, mayFail, constants } = risksOf(stated, (e) => lineOf(e) !== undefined);
  if (!mayCancel && !mayFail && constants.length === 0) return null;
  const names = [...parameters.keys(), ...inputs];
  return {
    fields: formulaOf(fields.map(withLines(variable)), names, variable, parameters),
    constants: formulaOf(constants, names, variable, parameters),
    mayCancel,
    mayFail,
  };
}

/** What vanishes at the two ends and at each corner, and the fields between. Undefined if there is no corner. */
export function edgeFormulas(
  { parameters, domain }: Problem,
  residuals: readonly Expr[],
  fields: readonly Expr[],
  inputs: readonly string[],
): object | undefined {
  const edges = residuals
    .flatMap((residual) => within(residual))
    .filter(({ kind, argument }) => kind === 'corner' && dependsOn(argument, X))
    .map(({ argument }) => argument);
  if (edges.length === 0) return undefined;
  const names = [...parameters.keys(), ...inputs];
  const ends = domain.map((end) => sub(sym(X), end));
  return {
    places: formulaOf([...ends, ...edges], names, X, parameters),
    fields: formulaOf(fields, names, X, parameters),
  };
}
