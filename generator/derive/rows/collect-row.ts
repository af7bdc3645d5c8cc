/** Expands a row, and collects it into its four parts. */
import { Atoms } from '../algebra/atoms.js';
import { expand } from '../cas/expand.js';
import type { Answer } from '../cas/nerdamer.js';
import { Polynomial } from '../algebra/polynomial.js';
import { LayerfitError } from '../../errors.js';
import { add, div, mul, num, sub, sym, type Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { substitute, symbolsOf } from '../../language/expression/traverse.js';
import { STEP, STEP_AFTER, STEP_BEFORE } from '../declaration/scheme.js';
import { pointOf, stepValues, UNKNOWN } from '../declaration/symbols.js';
import type { Context } from '../context/context.js';
import { partsFrom, type Parts } from '../declaration/parts.js';

const [CURVATURE, CHORD] = ['@D2', '@D1'];
const OPERANDS = [CURVATURE, CHORD, UNKNOWN];

// The proof puts them over one line, whose length doubles with each.
const MOST_DIVISORS = 8;

const isSource = (symbol: string): boolean => pointOf(symbol).name === 'f';
const isOperand = (symbol: string): boolean => OPERANDS.includes(symbol) || isSource(symbol);

function refuse(reason: string): never {
  throw new LayerfitError('invalid-scheme', reason);
}

/** The neighbours in terms of y and its two differences, and the steps that the mesh has. */
function inDifferences(unequal: boolean): Map<string, Expr> {
  const [before, after] = (unequal ? [STEP_BEFORE, STEP_AFTER] : [STEP, STEP]).map(sym);
  const bend = (step: Expr): Expr => div(mul(step, sym(CURVATURE)), num(2));
  return new Map([
    [`${UNKNOWN}[1]`, add(sym(UNKNOWN), mul(after, add(sym(CHORD), bend(before))))],
    [`${UNKNOWN}[-1]`, sub(sym(UNKNOWN), mul(before, sub(sym(CHORD), bend(after))))],
    ...stepValues(unequal),
  ]);
}

function scaled(p: Polynomial, part: string, atoms: Atoms, context: Context): Polynomial {
  const { scale } = context.declaration;
  if (scale?.part !== part) return p;
  const terms = p.coefficient(STEP, scale.power).mul(Polynomial.symbol(STEP, scale.power));
  if (terms.isZero)
    throw new LayerfitError('invalid-scheme', `the ${part} has no term in h^${scale.power}`, {
      path: ['scale', 'power'],
    });
  const by = context.vocabulary.plain(scale.by, ['scale', 'by']);
  context.notebook.note({
    kind: 'substitution',
    title: 'A changed term',
    text: `In the ${part}, the term T becomes U.`,
    by: 'declaration',
    formulas: [
      { left: sym('T'), right: atoms.toExpr(terms) },
      { left: sym('U'), right: atoms.toExpr(terms.mul(atoms.toPolynomial(by))) },
    ],
  });
  return p.sub(terms).add(terms.mul(atoms.toPolynomial(by)));
}

/** `definitions` gives the differences that are still symbols in `residual`. */
export function collectRow(
  residual: Expr,
  definitions: ReadonlyMap<string, Expr>,
  context: Context,
): Answer<Parts> {
  const atoms = new Atoms();
  const values = inDifferences(context.unequal);
  const differences = [...definitions].map(([symbol, definition]): [string, Expr] => [
    symbol,
    atoms.toExpr(atoms.toRatio(substitute(definition, values))),
  ]);
  const { value: row, by } = expand(
    atoms,
    substitute(residual, new Map([...values, ...differences])),
  );

  const functions = row.symbols.filter((name) => atoms.isAtom(name));
  if (functions.filter((name) => atoms.meaningOf(name).kind === '/').length > MOST_DIVISORS)
    throw new LayerfitError('limit', `a row may divide by ${MOST_DIVISORS} different sums`);
  for (const symbol of functions)
    if ([...symbolsOf(atoms.meaningOf(symbol))].some(isOperand))
      refuse('the row must be linear in y and f, but one of them is in a function or a divisor');
  for (const [power, factor] of row.groupedBy(isOperand)) {
    if (power.value) refuse(`the term ${printText(atoms.toExpr(factor))} holds neither y nor f`);
    if (atoms.toExpr(power).kind !== 'symbol')
      refuse('the row must be linear in y and f, but it has a product or a power of them');
  }
  const source = Polynomial.of(
    row.terms.filter(({ monomial }) => monomial.some(([symbol]) => isSource(symbol))),
  ).neg();
  if (source.isZero) refuse('the row does not hold f, the right side of the equation');
  const polynomials = [...OPERANDS.map((operand) => row.coefficient(operand, 1)), source];
  return {
    value: partsFrom((part, k) =>
      atoms.tidy(atoms.toExpr(scaled(polynomials[k], part, atoms, context))),
    ),
    by,
  };
}
