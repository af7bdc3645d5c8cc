/** A linear equation as `eps*y'' + a*y' + b*y + shifted terms = f`, the form that schemes are stated for. */
import { derivative } from '../expression/derivative.js';
import { call, div, isNumber, mul, neg, num, ONE, PI, product, ZERO } from '../expression/expr.js';
import type { Expr } from '../expression/expr.js';
import { simplify } from '../expression/simplify.js';
import { dependsOn, factorsOf, substitute, symbolsOf } from '../expression/traverse.js';
import { coefficientOf, sourceOf } from './linear-form.js';
import { termsIn, unknownSymbol, X, type Problem } from './problem.js';

/** The equation of one unknown, of order 2, with that unknown's condition at each end. */
export interface SecondOrderEquation {
  readonly unknown: number;
  readonly residual: Expr;
  /** Residuals in the unknown's value and slope at that end. */
  readonly ends: readonly [left: Expr, right: Expr];
}

/** A term that belongs with f: a shifted one, or a value of another unknown. */
export interface StandardTerm {
  readonly by: Expr;
  readonly derivative: number;
  readonly coefficient: Expr;
  /** Set if it is not the equation's own. */
  readonly unknown?: number;
}

/** `value*y + slope*y' = equals`, free of x. */
export interface StandardEnd {
  readonly value: Expr;
  readonly slope: Expr;
  readonly equals: Expr;
  /** The solution and its derivative beyond this end. */
  readonly history?: readonly Expr[];
}

export interface StandardForm {
  /** Positive, and free of x. */
  readonly eps: Expr;
  /** A derivative of a, b or f. Each is found once, when it is first asked for. */
  coefficient(name: 'a' | 'b' | 'f', derivative: number): Expr;
  /** While `scale` is positive, as it nearly always is, the coefficients need no factor for its sign. */
  readonly usual?: { readonly scale: Expr } & Pick<StandardForm, 'coefficient'>;
  readonly shifted: readonly StandardTerm[];
  readonly domain: readonly [Expr, Expr];
  readonly left: StandardEnd;
  readonly right: StandardEnd;
}

export const atPoint = (e: Expr, x: Expr): Expr => substitute(e, new Map([[X, x]]));

/** The coefficient of y'' as a constant times a factor that varies, which takes any minus sign. */
function splitLeading(
  { domain, parameters }: Problem,
  leading: Expr,
): [constant: Expr, varying: Expr] {
  const { negative, above, below } = factorsOf(leading);
  const part = (varies: boolean): Expr => {
    const chosen = (factors: Expr[]): Expr =>
      product(factors.filter((e) => dependsOn(e, X) === varies));
    return div(chosen(above), chosen(below));
  };
  const [constant, varying] = [part(false), part(true)];
  // In `eps + eps*x` the small parameter is no factor, so the value at the left end stands for it.
  const names = [...symbolsOf(varying)].filter((name) => name !== X && name !== PI);
  const hidesScale = names.length > 0 && names.every((name) => parameters.has(name));
  const scale = hidesScale ? atPoint(varying, domain[0]) : ONE;
  const rest = div(varying, scale);
  return [mul(constant, scale), negative ? neg(rest) : rest];
}

function standardEnd(
  problem: Problem,
  { unknown, ends }: SecondOrderEquation,
  end: 0 | 1,
): StandardEnd {
  const [residual, x] = [ends[end], problem.domain[end]];
  const history = problem.shifts.length > 0 ? problem.unknowns[unknown].history[end] : undefined;
  const [value, slope] = [0, 1].map((order) =>
    atPoint(coefficientOf(residual, unknownSymbol(order, undefined, unknown)), x),
  );
  return {
    value,
    slope,
    equals: atPoint(sourceOf(residual), x),
    history: history && [history, derivative(history, X)],
  };
}

export function standardForm(problem: Problem, equation: SecondOrderEquation): StandardForm {
  const { shifts, domain } = problem;
  const { residual, unknown: own } = equation;
  const leading = coefficientOf(residual, unknownSymbol(2, undefined, own));
  const [scale, varying] = splitLeading(problem, leading);
  const isKnown = scale.kind === 'number';
  const sign = isKnown ? num(scale.value.sign) : call('sign', scale);
  const factorOf = (order: number, shift?: number, unknown = own): Expr =>
    div(coefficientOf(residual, unknownSymbol(order, shift, unknown)), varying);
  const known = { a: [factorOf(1)], b: [factorOf(0)], f: [div(sourceOf(residual), varying)] };
  const unsigned: StandardForm['coefficient'] = (name, order) =>
    (known[name][order] ??= simplify(derivative(unsigned(name, order - 1), X)));
  const coefficient: StandardForm['coefficient'] = (name, order) =>
    mul(sign, unsigned(name, order));
  const shifted = termsIn(residual)
    .filter(({ unknown, shift }) => unknown !== own || shift !== undefined)
    .sort((p, q) => p.unknown - q.unknown || (p.shift ?? -1) - (q.shift ?? -1) || p.order - q.order)
    .map(({ unknown, order, shift }) => ({
      by: shift === undefined ? ZERO : shifts[shift],
      derivative: order,
      coefficient: mul(sign, factorOf(order, shift, unknown)),
      unknown: unknown === own ? undefined : unknown,
    }));
  return {
    eps: isKnown ? num(scale.value.abs()) : call('abs', scale),
    coefficient,
    usual: isKnown ? undefined : { scale, coefficient: unsigned },
    shifted: shifted.filter((term) => !isNumber(term.coefficient, 0)),
    domain,
    left: standardEnd(problem, equation, 0),
    right: standardEnd(problem, equation, 1),
  };
}
