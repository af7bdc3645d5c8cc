/** Products and sums, multiplied out by nerdamer. */
import { LayerfitError } from '../../errors.js';
import type { Expr } from '../../language/expression/expr.js';
import type { Atoms } from '../algebra/atoms.js';
import type { Polynomial } from '../algebra/polynomial.js';
import { Conversation, type Answer } from './nerdamer.js';

// nerdamer's time grows faster than the square of this.
const MOST_EXPANDED_TERMS = 1500;

export const EXPANSION_CHECK = 'equal to its input in exact polynomial arithmetic';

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
