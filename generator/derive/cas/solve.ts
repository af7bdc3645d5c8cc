/** The algebra that nerdamer does for a derivation, each piece with its independent check. */
import { LayerfitError } from '../../errors.js';
import { div, type Expr } from '../../language/expression/expr.js';
import { dependsOn, substitute } from '../../language/expression/traverse.js';
import { Atoms } from '../algebra/atoms.js';
import { Conversation, type Answer } from './nerdamer.js';
import { Polynomial } from '../algebra/polynomial.js';
import { Ratio } from '../algebra/ratio.js';

// nerdamer's time grows faster than the square of this; the largest built-in row has under 100.
const MOST_EXPANDED_TERMS = 1500;

export const EXPANSION_CHECK = 'equal to its input in exact polynomial arithmetic';
export const SOLUTION_CHECK = 'put back into its equation, it leaves exactly 0';

export function expand(atoms: Atoms, e: Expr): Answer<Polynomial> {
  const expected = atoms.toPolynomial(e);
  if (expected.terms.length > MOST_EXPANDED_TERMS)
    throw new LayerfitError('limit', `a row may expand to ${MOST_EXPANDED_TERMS} terms`);
  const talk = new Conversation(atoms);
  return talk.ask('expand the row', [`expand(${talk.writeTree(e)})`], ([answer]) => {
    const value = atoms.toPolynomial(answer);
    return value.sub(expected).isZero ? value : undefined;
  });
}

/** Solves `residual = 0` for a symbol in which it is linear. */
export function solveFor(residual: Expr, unknown: string): Answer<Expr> {
  const atoms = new Atoms();
  const spread = atoms.toPolynomial(residual);
  const hides = (p: Polynomial): boolean =>
    p.symbols.some((name) => name !== unknown && dependsOn(atoms.meaningOf(name), unknown));
  const equation = hides(spread) ? atoms.toRatio(residual).top : spread;
  const [low, high] = equation.span(unknown);
  if (equation.isZero || (low === 0 && high === 0 && !hides(equation)))
    throw new LayerfitError(
      'invalid-scheme',
      `${unknown} drops out of its equation, so it cannot be solved for`,
    );
  if (hides(equation) || high - low > 1)
    throw new LayerfitError('unsupported', `the equation for ${unknown} is not linear in it`);
  // With a common factor left in, nerdamer adds a root of 0.
  const linear = high > low ? equation.primitive : Polynomial.symbol(unknown);
  const talk = new Conversation(atoms);
  const request = `solve(${talk.write(linear, true)},${talk.nameOf(unknown)})`;
  return talk.ask(`solve for ${unknown}`, [request], ([answer]) => {
    const left = substitute(atoms.toExpr(linear), new Map([[unknown, answer]]));
    return !dependsOn(answer, unknown) && atoms.toRatio(left).isZero
      ? atoms.tidy(answer)
      : undefined;
  });
}

/** Solves `matrix * values = right` by Cramer's rule. Undefined if the matrix is singular. */
export function solveSystem(
  atoms: Atoms,
  matrix: readonly (readonly Expr[])[],
  right: readonly Expr[],
): Answer<Ratio[] | undefined> {
  const talk = new Conversation(atoms);
  const determinant = (replaced: number): string => {
    const rows = matrix.map((row, i) =>
      row.map((entry, j) => talk.write(atoms.toPolynomial(j === replaced ? right[i] : entry))),
    );
    return `expand(determinant(matrix(${rows.map((row) => `[${row.join()}]`).join()})))`;
  };
  const requests = [-1, ...right.keys()].map(determinant);
  const { value, by } = talk.ask('solve a linear system', requests, ([whole, ...parts]) => {
    if (isSingular(matrix.map((row) => row.map(atoms.toRatio)))) return {};
    const values = parts.map((part) => atoms.toRatio(div(part, whole)));
    const residuals = matrix.map((row, i) =>
      Ratio.sum(row.map((entry, j) => atoms.toRatio(entry).mul(values[j]))).sub(
        atoms.toRatio(right[i]),
      ),
    );
    return residuals.every((residual) => residual.isZero) ? { values } : undefined;
  });
  return { value: value.values, by };
}

function determinantOf(matrix: readonly (readonly Ratio[])[]): Ratio {
  if (!matrix.length) return Ratio.ONE;
  const [first, ...rest] = matrix;
  const minor = (column: number): Ratio =>
    determinantOf(rest.map((row) => row.filter((_, j) => j !== column)));
  return Ratio.sum(first.map((entry, j) => (j % 2 ? entry.neg() : entry).mul(minor(j))));
}

const isSingular = (matrix: readonly (readonly Ratio[])[]): boolean => determinantOf(matrix).isZero;
