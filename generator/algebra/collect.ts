/** Normal forms as a person writes them: by powers of the step, with common factors taken out. */
import { div, isNegated, mul, neg, num, pow, product, sum, type Expr } from '../expression/expr.js';
import { Rational } from '../expression/rational.js';
import { factorised } from './factor.js';
import { byText, exponentIn, Polynomial, type Term } from './polynomial.js';
import type { Ratio } from './ratio.js';

type Meaning = (name: string) => Expr;

const isStep = (name: string): boolean => /^h(_[mp])?$/.test(name);
const isData = (name: string): boolean => /^[abfy]'*(\[|$)/.test(name);

/** Weights come first in a product, then eps and steps, then data, then functions. */
function rank(name: string): number {
  if (name.startsWith('~')) return 5;
  if (isData(name)) return 'ab'.includes(name[0]) ? 3 : 4;
  return isStep(name) ? 2 : name === 'eps' ? 1 : 0;
}

/** A term, with more factors for above and below its line. */
function termExpr(term: Term, meaning: Meaning, above: Expr[] = [], below: Expr[] = []): Expr {
  const { n, d } = term.coefficient.abs();
  const [top, bottom] = [[num(Rational.of(n))], [num(Rational.of(d))]];
  const powers = [...term.monomial].sort(([p], [q]) => rank(p) - rank(q) || byText(p, q));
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
function sumOf(parts: Expr[]): Expr {
  const first = Math.max(
    0,
    parts.findIndex((part) => !isNegated(part)),
  );
  return sum([parts[first], ...parts.filter((_, i) => i !== first)]);
}

/** The factor that every term has, and of whose sign most terms are. */
function commonPart(p: Polynomial): Polynomial {
  const size = p.content.terms[0].coefficient.abs();
  const balance = p.terms.reduce((total, term) => total + term.coefficient.sign, 0);
  const monomial = p.symbols
    .map((name): [string, number] => {
      const [low, high] = p.span(name);
      return [name, low > 0 ? low : Math.min(high, 0)];
    })
    .filter(([, exponent]) => exponent !== 0);
  return Polynomial.of([{ coefficient: balance < 0 ? size.neg() : size, monomial }]);
}

function bracketed(p: Polynomial, meaning: Meaning, inner: (rest: Polynomial) => Expr): Expr {
  if (p.isUnit) return termExpr(p.terms[0], meaning);
  const common = commonPart(p);
  return mul(termExpr(common.terms[0], meaning), inner(p.mul(common.pow(-1))));
}

/** Takes out the symbol that most terms share, again and again. */
function nested(p: Polynomial, meaning: Meaning): Expr {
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
    parts.push(bracketed(shared, meaning, (inner) => nested(inner, meaning)));
    rest = rest.sub(shared);
  }
  return sumOf([...rest.ordered.map((term) => termExpr(term, meaning)), ...parts]);
}

export function collected(p: Polynomial, meaning: Meaning): Expr {
  if (p.isZero) return num(0);
  const stepDegree = (group: Polynomial): number =>
    group.terms[0].monomial.reduce((total, [name, k]) => total + (isStep(name) ? k : 0), 0);
  const groups = p
    .groupedBy((name) => isStep(name) || name.startsWith('~'))
    .sort(([left], [right]) => stepDegree(left) - stepDegree(right));
  return sumOf(
    groups.map(([outer, inner]) =>
      outer.value && !inner.isUnit && commonPart(inner).value
        ? nested(inner, meaning)
        : bracketed(outer.mul(inner), meaning, (rest) => nested(rest, meaning)),
    ),
  );
}

/** Equal factors as one power. */
export function powersOf(
  factors: readonly Polynomial[],
  write: (factor: Polynomial) => Expr,
): Expr[] {
  const counts = new Map<string, [Polynomial, number]>();
  for (const factor of factors)
    counts.set(factor.key, [factor, (counts.get(factor.key)?.[1] ?? 0) + 1]);
  return [...counts]
    .sort(([p], [q]) => byText(p, q))
    .map(([, [factor, count]]) => pow(write(factor), num(count)));
}

export function factored(ratio: Ratio, meaning: Meaning): Expr {
  if (ratio.isZero) return num(0);
  const write = (factor: Polynomial): Expr => collected(factor, meaning);
  const { unit, factors } = factorised(ratio.top);
  const below = powersOf(ratio.bottom, write);
  const asProduct = termExpr(unit.terms[0], meaning, powersOf(factors, write), below);
  const asSum = div(write(ratio.top), product(below));
  return asSum.size < asProduct.size ? asSum : asProduct;
}
