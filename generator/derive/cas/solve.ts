/** Single equations, solved by nerdamer and checked by putting the answer back. */
import { LayerfitError } from '../../errors.js';
import { div, isNumber, mul, neg, num, sym, type Expr } from '../../language/expression/expr.js';
import { dependsOn, substitute } from '../../language/expression/traverse.js';
import { Atoms } from '../algebra/atoms.js';
import { Polynomial } from '../algebra/polynomial.js';
import { vanishes } from '../algebra/square-identities.js';
import { Conversation, type Answer } from './nerdamer.js';

export const SOLUTION_CHECK = 'put back into its equation, it leaves exactly 0';

// nerdamer takes seconds on a longer equation, which is sent with a name for each of its two sums.
const MOST_TERMS = 24;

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
  const name = talk.nameOf(unknown);
  const hidden = (k: number): string => talk.hide(atoms.toExpr(linear.coefficient(unknown, k)));
  const written =
    linear.terms.length > MOST_TERMS
      ? `${hidden(1)}*${name}+${hidden(0)}`
      : talk.write(linear, true);
  const request = `solve(${written},${name})`;
  return talk.ask(`solve for ${unknown}`, [request], ([answer]) => {
    const left = substitute(atoms.toExpr(linear), new Map([[unknown, answer]]));
    return !dependsOn(answer, unknown) && atoms.toRatio(left).isZero
      ? atoms.tidy(answer)
      : undefined;
  });
}

/** The distinct roots r of `second*r^2 + first*r + constant`. */
export function rootsOf([constant, first, second]: readonly Expr[]): Answer<Expr[]> {
  const atoms = new Atoms();
  const talk = new Conversation(atoms);
  const unknown = talk.hide(sym('@root'));
  // In these two numbers the package's formula has no imaginary unit.
  const [middle, product] = [div(neg(first), mul(num(2), second)), div(neg(constant), second)].map(
    (e) => atoms.tidy(e),
  );
  const [m, p] = [middle, product].map((e) => (isNumber(e, 0) ? '0' : talk.hide(e)));
  const request = `solve(${unknown}^2-2*${m}*${unknown}-${p},${unknown})`;
  const [centre, rest] = [middle, product].map(atoms.toRatio);
  const count = centre.pow(2).add(rest).isZero ? 1 : 2;
  return talk.ask('solve a quadratic equation', [request], (answers) => {
    const roots = answers.map(atoms.toRatio);
    const isRoot = roots.every((r) => vanishes(atoms, r.mul(r.sub(centre).sub(centre)).sub(rest)));
    const areDistinct = count === 1 || !vanishes(atoms, roots[0].sub(roots[1]));
    return isRoot && areDistinct
      ? answers.slice(0, count).map((answer) => atoms.tidy(answer))
      : undefined;
  });
}
