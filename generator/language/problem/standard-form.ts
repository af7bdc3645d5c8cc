/** A linear problem as `eps*y'' + a*y' + b*y + shifted terms = f`, the form that schemes are stated for. */
import { derivative } from '../expression/derivative.js';
import { call, div, isNumber, mul, neg, num, ONE, PI, product } from '../expression/expr.js';
import type { Expr } from '../expression/expr.js';
import { simplify } from '../expression/simplify.js';
import { dependsOn, factorsOf, substitute, symbolsOf } from '../expression/traverse.js';
import { coefficientOf, sourceOf } from './linear-form.js';
import { unknownSymbol, X, type End, type ScalarProblem as Problem } from './problem.js';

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
  readonly shifted: readonly { by: Expr; derivative: number; coefficient: Expr }[];
  readonly domain: readonly [Expr, Expr];
  readonly left: StandardEnd;
  readonly right: StandardEnd;
}

export const atPoint = (e: Expr, x: Expr): Expr => substitute(e, new Map([[X, x]]));

/** The coefficient of y'' as a constant times a factor that varies, which takes any minus sign. */
function splitLeading({ residual, domain, parameters }: Problem): [constant: Expr, varying: Expr] {
  const { negative, above, below } = factorsOf(coefficientOf(residual, unknownSymbol(2)));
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

function standardEnd({ residual, history }: End, x: Expr, isShifted: boolean): StandardEnd {
  return {
    value: atPoint(coefficientOf(residual, unknownSymbol(0)), x),
    slope: atPoint(coefficientOf(residual, unknownSymbol(1)), x),
    equals: atPoint(sourceOf(residual), x),
    history: history && isShifted ? [history, derivative(history, X)] : undefined,
  };
}

export function standardForm(problem: Problem): StandardForm {
  const { residual, shifts, domain } = problem;
  const [scale, varying] = splitLeading(problem);
  const isKnown = scale.kind === 'number';
  const sign = isKnown ? num(scale.value.sign) : call('sign', scale);
  const termOf = (order: number, shift?: number): Expr =>
    div(coefficientOf(residual, unknownSymbol(order, shift)), varying);
  const known = { a: [termOf(1)], b: [termOf(0)], f: [div(sourceOf(residual), varying)] };
  const unsigned: StandardForm['coefficient'] = (name, order) =>
    (known[name][order] ??= simplify(derivative(unsigned(name, order - 1), X)));
  const coefficient: StandardForm['coefficient'] = (name, order) =>
    mul(sign, unsigned(name, order));
  return {
    eps: isKnown ? num(scale.value.abs()) : call('abs', scale),
    coefficient,
    usual: isKnown ? undefined : { scale, coefficient: unsigned },
    shifted: shifts
      .flatMap((by, k) =>
        [0, 1].map((order) => ({
          by,
          derivative: order,
          coefficient: mul(sign, termOf(order, k)),
        })),
      )
      .filter((term) => !isNumber(term.coefficient, 0)),
    domain,
    left: standardEnd(problem.left, domain[0], shifts.length > 0),
    right: standardEnd(problem.right, domain[1], shifts.length > 0),
  };
}
