/** Square linear systems by Cramer's rule, with the determinants from nerdamer. */
import type { Expr } from '../../language/expression/expr.js';
import { substitute } from '../../language/expression/traverse.js';
import type { Atoms } from '../algebra/atoms.js';
import type { Polynomial } from '../algebra/polynomial.js';
import { vanishes } from '../algebra/square-identities.js';
import { Conversation, type Answer } from './nerdamer.js';

/** Each unknown is its numerator over the determinant. */
export interface Quotients {
  readonly determinant: Polynomial;
  readonly numerators: readonly Polynomial[];
}

/** Undefined if the matrix is singular. */
export function determinants(
  atoms: Atoms,
  matrix: readonly (readonly Polynomial[])[],
  right: readonly Polynomial[],
): Answer<Quotients | undefined> {
  const talk = new Conversation(atoms);
  // nerdamer divides by its pivots and cannot cancel a sum again, so each sum goes under a name.
  const sums = new Map<string, Expr>();
  const written = (entry: Polynomial): string => {
    if (entry.terms.length < 2) return talk.write(entry);
    const name = `@entry${sums.size}`;
    sums.set(name, atoms.toExpr(entry));
    return talk.nameOf(name);
  };
  const [entries, column] = [matrix.map((row) => row.map(written)), right.map(written)];
  const requests = [-1, ...right.keys()].map((replaced) => {
    const rows = entries.map((row, i) =>
      row.map((entry, j) => (j === replaced ? column[i] : entry)),
    );
    return `expand(determinant(matrix(${rows.map((row) => `[${row.join()}]`).join()})))`;
  });
  const isZero = (p: Polynomial): boolean =>
    p.isZero || vanishes(atoms, atoms.toRatio(atoms.toExpr(p)));
  const { value, by } = talk.ask('solve a linear system', requests, (answers) => {
    const [determinant, ...numerators] = answers.map((answer) =>
      atoms.toPolynomial(substitute(atoms.toExpr(atoms.toRatio(answer)), sums)),
    );
    const residuals = matrix.map((row, i) =>
      row.reduce((rest, entry, j) => rest.sub(entry.mul(numerators[j])), right[i].mul(determinant)),
    );
    return residuals.every(isZero) ? { determinant, numerators } : undefined;
  });
  return { value: isZero(value.determinant) ? undefined : value, by };
}
