/** Normal forms as a person writes them: by powers of the step, with common factors taken out. */
import {
  div,
  isNegated,
  isNumber,
  mul,
  neg,
  num,
  pow,
  product,
  sum,
} from '../../language/expression/expr.js';
import type { Expr } from '../../language/expression/expr.js';
import { Rational } from '../../language/expression/rational.js';
import { termsOf } from '../../language/expression/traverse.js';
import { factorised } from './factor.js';
import { byText, exponentIn, Polynomial, type Term } from './polynomial.js';
import type { Ratio } from './ratio.js';

type Meaning = (name: string) => Expr;

export const isStep = (name: string): boolean => /^h(_[mp])?$/.test(name);
const isAtom = (name: string): boolean => name.startsWith('~');
const isCoefficient = (name: string): boolean => /^[ab]'*(\[|$)/.test(name);
/** What a row is linear in: y, f and differences. */
const isOperand = (name: string): boolean => /^([fy]'*(\[|$)|D\d)/.test(name);

/** Weights come first in a product, then eps and steps, coefficients, functions and operands. */
const RANKS = [(name: string): boolean => name === 'eps', isStep, isCoefficient, isAtom, isOperand];
const rank = (name: string): number => RANKS.findIndex((holds) => holds(name));

/** Papers write a*h, but h^2*a. */
const place = ([name, exponent]: readonly [string, number]): number =>
  isStep(name) && exponent === 1 ? rank('a') + 0.5 : rank(name);

/** A term, with more factors for above and below its line. */
function termExpr(term: Term, meaning: Meaning, above: Expr[] = [], below: Expr[] = []): Expr {
  const { n, d } = term.coefficient.abs();
  const [top, bottom] = [[num(Rational.of(n))], [num(Rational.of(d))]];
  const powers = [...term.monomial].sort((p, q) => place(p) - place(q) || byText(p[0], q[0]));
  for (const [name, exponent] of powers) {
    const base = meaning(name);
    const inverted = base.kind === '/';
    const raised = pow(inverted ? base.right : base, num(Math.abs(exponent)));
    (exponent > 0 !== inverted ? top : bottom).push(raised);
  }
  const size = div(product([...top, ...above]), product([...bottom, ...below]));
  return term.coefficient.sign < 0 ? neg(size) : size;
}

/** Starts with a positive part, if there is one. */
function sumOf(summands: Expr[]): Expr {
  const parts = summands.flatMap((e) => (isNegated(e) ? [e] : termsOf(e)));
  const first = Math.max(
    0,
    parts.findIndex((part) => !isNegated(part)),
  );
  return sum([parts[first], ...parts.filter((_, i) => i !== first)]);
}

const isNegative = (p: Polynomial): boolean => p.terms.every((term) => term.coefficient.sign < 0);

/** The factor that every term has. */
function commonPart(p: Polynomial): Polynomial {
  const size = p.content.terms[0].coefficient.abs();
  const monomial = p.symbols
    .map((name): [string, number] => {
      const [low, high] = p.span(name);
      return [name, low > 0 ? low : Math.min(high, 0)];
    })
    .filter(([, exponent]) => exponent !== 0);
  return Polynomial.of([{ coefficient: isNegative(p) ? size.neg() : size, monomial }]);
}

type Writer = (p: Polynomial, meaning: Meaning) => Expr;

function bracketed(p: Polynomial, meaning: Meaning, inner: Writer): Expr {
  if (p.isUnit) return termExpr(p.terms[0], meaning);
  const common = commonPart(p);
  const [outside, rest] = [
    termExpr(common.terms[0], meaning),
    inner(p.mul(common.pow(-1)), meaning),
  ];
  const isWeight = (name: string): boolean => rank(name) < 0 && !name.startsWith('@');
  if (common.symbols.some(isAtom) && p.mul(common.pow(-1)).symbols.every(isWeight))
    return product([rest, ...(outside.kind === '*' ? [outside.left, outside.right] : [outside])]);
  const size = isNegated(outside) ? neg(outside) : outside;
  // (...)/eps reads better than 1/eps*(...).
  const isReciprocal = size.kind === '/' ? isNumber(size.left, 1) : size.kind === 'number';
  return isReciprocal ? termExpr(common.terms[0], meaning, [rest]) : mul(outside, rest);
}

const MOST_FACTORED_TERMS = 8;

/** A product if it is one; otherwise takes out the symbol that most terms share, again and again. */
function nested(p: Polynomial, meaning: Meaning): Expr {
  const small = p.terms.length <= MOST_FACTORED_TERMS ? signedFactors(p) : undefined;
  if (small && small.factors.length > 1)
    return termExpr(small.unit, meaning, powersOf(small.factors, meaning, nested));
  const parts: Expr[] = [];
  let rest = p;
  for (;;) {
    const [best = []] = rest.symbols
      .flatMap((name) =>
        [-1, 1].map((sign) =>
          rest.terms.filter((term) => exponentIn(term.monomial, name) * sign > 0),
        ),
      )
      .sort((left, right) => right.length - left.length);
    if (best.length < 2) break;
    const shared = Polynomial.of(best);
    parts.push(bracketed(shared, meaning, nested));
    rest = rest.sub(shared);
  }
  return sumOf([...rest.ordered.map((term) => termExpr(term, meaning)), ...parts]);
}

const primesIn = (p: Polynomial): number => p.symbols.join().split("'").length;

/** Each operand once, after its factor, the highest derivative first. */
function byOperands(p: Polynomial, meaning: Meaning): Expr {
  const groups = p.groupedBy(isOperand).sort(([left], [right]) => primesIn(right) - primesIn(left));
  if (groups.every(([, factor]) => factor.isUnit) && !p.symbols.some((name) => name[0] === 'y'))
    return nested(p, meaning);
  return sumOf(
    groups.map(([operand, factor]) =>
      factor.isUnit
        ? termExpr(operand.mul(factor).terms[0], meaning)
        : mul(
            operand.value ? nested(factor, meaning) : bracketed(factor, meaning, nested),
            termExpr(operand.terms[0], meaning),
          ),
    ),
  );
}

/** The groups of terms with the same powers of the chosen symbols, the lowest powers first. */
function grouped(
  p: Polynomial,
  meaning: Meaning,
  isChosen: (name: string) => boolean,
  inner: Writer,
): Expr {
  const degree = (group: Polynomial): number =>
    group.terms[0].monomial.reduce((total, [, k]) => total + k, 0);
  const groups = p.groupedBy(isChosen).sort(([left], [right]) => degree(left) - degree(right));
  return sumOf(
    groups.map(([outer, rest]) =>
      outer.value && (isChosen === isAtom || commonPart(rest).value)
        ? inner(rest, meaning)
        : bracketed(outer.mul(rest), meaning, inner),
    ),
  );
}

const bySteps: Writer = (p, meaning) => grouped(p, meaning, isStep, byOperands);

export const collected: Writer = (p, meaning) =>
  p.isZero ? num(0) : grouped(p, meaning, isAtom, bySteps);

/** Equal factors as one power. */
function powersOf(factors: readonly Polynomial[], meaning: Meaning, write: Writer): Expr[] {
  const counts = new Map<string, [Polynomial, number]>();
  for (const factor of factors)
    counts.set(factor.key, [factor, (counts.get(factor.key)?.[1] ?? 0) + 1]);
  return [...counts]
    .sort(([p], [q]) => byText(p, q))
    .map(([, [factor, count]]) => pow(write(factor, meaning), num(count)));
}

/** A minus sign goes into a factor that has terms of both signs, where there is one. */
function signedFactors(p: Polynomial): { unit: Term; factors: Polynomial[] } {
  const { unit, factors } = factorised(p);
  const turned = isNegative(unit)
    ? factors.find(
        (factor) =>
          !isNegative(factor.neg()) && factors.filter(({ key }) => key === factor.key).length === 1,
      )
    : undefined;
  return {
    unit: (turned ? unit.neg() : unit).terms[0],
    factors: factors.map((factor) => (factor === turned ? factor.neg() : factor)),
  };
}

export function factored(ratio: Ratio, meaning: Meaning): Expr {
  if (ratio.isZero) return num(0);
  const { unit, factors } = signedFactors(ratio.top);
  const below = powersOf(ratio.bottom, meaning, collected);
  const asProduct = termExpr(unit, meaning, powersOf(factors, meaning, collected), below);
  const asSum = div(collected(ratio.top, meaning), product(below));
  return asSum.size < asProduct.size + (below.length ? 0 : 1) ? asSum : asProduct;
}
