/** The statements that compute a function of z, with a form of its own for each range of z. */
import { COS, EXP, SIN, Z } from '../algebra/argument.js';
import { exponentStride } from '../algebra/hyperbolic-form.js';
import { Polynomial } from '../algebra/polynomial.js';
import {
  add,
  call,
  div,
  mul,
  num,
  ONE,
  product,
  sum,
  sym,
  ZERO,
} from '../../language/expression/expr.js';
import type { Expr } from '../../language/expression/expr.js';
import { Rational } from '../../language/expression/rational.js';
import { dependsOn } from '../../language/expression/traverse.js';
import { ARGUMENT, printStatements, type Statement } from '../../optimise/branching.js';
import { divideSeries, isEven, mirrored, seriesOf, type Quotient } from './quotient.js';

const [z, size, square, inverse, decay, cube] = [ARGUMENT, 't', 's', 'u', 'w', 'cube'].map(sym);

/** A term below this, beside a first term of 1, changes no double. */
const NEGLIGIBLE = 2 ** -58;
/** Fine meshes give such arguments, and a few terms with no division then do. */
export const TINY = 1 / 64;
/** exp(-64) is 1.6e-28, which leaves room for a factor z^5 beside it. */
const DECAYED = 64;

const horner = (coefficients: readonly Expr[], x: Expr): Expr =>
  coefficients.reduceRight((rest, coefficient) => add(coefficient, mul(x, rest)), ZERO);

const power = (base: Expr, exponent: number): Expr =>
  product(Array.from({ length: Math.max(0, exponent) }, () => base));

/** The terms that matter below `radius`, scaled to start with 1. Undefined if they run out. */
function truncated(terms: readonly Rational[], radius: number, even: boolean): Expr[] | undefined {
  const scaled = terms.map((term) => term.div(terms[0]));
  const matters = scaled.map((term, k) => Math.abs(term.toNumber()) * radius ** k > NEGLIGIBLE);
  const length = matters.lastIndexOf(true) + 1;
  if (length > terms.length - 3) return undefined;
  return scaled.filter((_, k) => k < length && (!even || k % 2 === 0)).map(num);
}

const TERMS_PER_LINE = 3;

/** Horner's rule in the cube of x. The three terms of a statement need not wait for the last one. */
function series(name: string, coefficients: readonly Expr[], x: Expr): Statement[] {
  const lines: Statement[] = [];
  const count = Math.ceil(coefficients.length / TERMS_PER_LINE);
  for (let line = count - 1; line >= 0; line--) {
    const own = horner(coefficients.slice(line * TERMS_PER_LINE, (line + 1) * TERMS_PER_LINE), x);
    lines.push({ set: name, value: lines.length ? add(own, mul(cube, sym(name))) : own });
  }
  return lines;
}

/** p divided by its highest powers of z and exp(z), in u = 1/z and w = exp(-stride*z). */
function bounded(p: Polynomial, stride: number, isDecayed: boolean): Expr {
  const [low, high] = p.span(EXP);
  const [, degree] = p.span(Z);
  const waves = new Map([SIN, COS].map((name, k) => [name, call(k ? 'cos' : 'sin', size)]));
  const factor = (rest: Polynomial): Expr =>
    sum(
      rest.ordered.map(({ coefficient, monomial }) =>
        product([
          num(coefficient),
          ...monomial.map(([name, k]) => power(waves.get(name) as Expr, k)),
        ]),
      ),
    );
  const inInverse = (rest: Polynomial): Expr =>
    horner(
      Array.from({ length: degree + 1 }, (_, k) => factor(rest.coefficient(Z, degree - k))),
      inverse,
    );
  const length = isDecayed ? 1 : (high - low) / stride + 1;
  return horner(
    Array.from({ length }, (_, k) => inInverse(p.coefficient(EXP, high - k * stride))),
    decay,
  );
}

/** For z > 0. No part of it overflows unless the value does. */
function closedForm(quotient: Quotient, stride: number, isDecayed: boolean): Statement[] {
  const highest = (p: Polynomial): Polynomial =>
    isDecayed ? p.coefficient(EXP, p.span(EXP)[1]).mul(Polynomial.symbol(EXP, p.span(EXP)[1])) : p;
  const strongest = quotient.bottom.coefficient(EXP, quotient.bottom.span(EXP)[1]).ordered.at(-1);
  const sign = Polynomial.constant(strongest?.coefficient.sign ?? 1);
  const [top, bottom] = [quotient.top, quotient.bottom].map((p) => highest(p).mul(sign));
  const [degree, growth] = [Z, EXP].map((name) => top.span(name)[1] - bottom.span(name)[1]);
  const exponential = (rate: number): Expr => call('exp', mul(num(rate), size));
  // The exponential goes first, so that where it is 0 no power of z has overflowed beside it.
  const lead = growth === 0 ? ONE : growth === -stride ? decay : exponential(growth);
  const sizes = Array.from({ length: Math.abs(degree) }, () => (degree > 0 ? size : inverse));
  const ratio = div(bounded(top, stride, isDecayed), bounded(bottom, stride, isDecayed));
  const value = product([lead, ...sizes, ratio]);
  return [
    ...(dependsOn(value, 'u') ? [{ set: 'u', value: div(ONE, size) }] : []),
    ...(dependsOn(value, 'w') ? [{ set: 'w', value: exponential(-stride) }] : []),
    { returns: value },
  ];
}

export const strideOf = ({ top, bottom }: Quotient): number => exponentStride([top, bottom]) || 1;
export const decayedFrom = (quotient: Quotient): number => DECAYED / strideOf(quotient);

function forPositive(quotient: Quotient): Statement[] {
  const [far, near] = [true, false].map((isDecayed) =>
    closedForm(quotient, strideOf(quotient), isDecayed),
  );
  return printStatements(far).join() === printStatements(near).join()
    ? near
    : [{ when: ['t', '>', decayedFrom(quotient)], then: far }, ...near];
}

/** The function must be 1 at z = 0. Undefined if its series does not reach `radius`. */
export function statementsFor(quotient: Quotient, radius: number): Statement[] | undefined {
  const even = isEven(quotient);
  const [top, bottom] = seriesOf(quotient);
  const [above, below] = [top, bottom].map(({ terms }) => truncated(terms, radius, even));
  if (!above || !below) return undefined;
  const x = even ? square : z;
  const short = truncated(divideSeries(top, bottom, 16), TINY, even);
  const isLong = Math.max(above.length, below.length) > TERMS_PER_LINE;
  const ratio: Statement[] = [
    ...(isLong ? [{ set: 'cube', value: power(x, TERMS_PER_LINE) }] : []),
    ...series('above', above, x),
    ...series('below', below, x),
    { returns: div(sym('above'), sym('below')) },
  ];
  const statements: Statement[] = [{ set: 't', value: call('abs', z) }];
  if (even) statements.push({ set: 's', value: mul(z, z) });
  if (short) statements.push({ when: ['t', '<', TINY], then: [{ returns: horner(short, x) }] });
  statements.push({ when: ['t', '<', radius], then: ratio });
  if (!even) statements.push({ when: [ARGUMENT, '<', 0], then: forPositive(mirrored(quotient)) });
  return [...statements, ...forPositive(quotient)];
}
