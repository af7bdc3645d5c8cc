/** A row with constant coefficients, as a function of one variable t > 0. */
import { Argument, Z } from '../algebra/argument.js';
import { Atoms } from '../algebra/atoms.js';
import { limitAtZero, QUOTIENTS } from '../algebra/expansion.js';
import { Ratio } from '../algebra/ratio.js';
import type { Parts } from '../declaration/parts.js';
import { EPS, STEP, STEP_BEFORE } from '../declaration/scheme.js';
import { isCoefficient, pointOf } from '../declaration/symbols.js';
import { LayerfitError } from '../../errors.js';
import { call, div, mul, neg, num, ONE, operation } from '../../language/expression/expr.js';
import { pow, sym, ZERO, type Expr } from '../../language/expression/expr.js';
import { Rational } from '../../language/expression/rational.js';
import { childrenOf, memoised, nodesOf, substitute } from '../../language/expression/traverse.js';
import { evidentSign, T } from './signs.js';

/** `a*h/eps = sign*t` with b = 0, or `h^2*b/eps = sign*t^2` with a = 0. */
export interface Ray {
  readonly coefficient: 'a' | 'b';
  readonly sign: 1 | -1;
}

/** Rational in t and `EXP`, which is exp(rate*t), unless it has atoms that are left as they were. */
export interface FunctionOfT {
  readonly value: Ratio;
  readonly rate: Rational;
  /** The same as an expression, but for a positive factor in eps and h. */
  readonly expr: Expr;
}

export const POWERS = { a: 1, b: 2 } as const;

const SMALL = STEP_BEFORE;

function valueOn({ coefficient, sign }: Ray, variable: string): Expr {
  const size = mul(sym(EPS), pow(div(sym(variable), sym(STEP)), num(POWERS[coefficient])));
  return sign < 0 ? neg(size) : size;
}

/** Nothing is folded and coth shows its divisor, or else 0*coth(0) would pass for 0. */
function frozen(atoms: Atoms, root: Expr, ray: Ray, other: Expr): Expr {
  const own = valueOn(ray, T);
  return memoised<Expr>((e, recurse) => {
    const [u, v] = childrenOf(e).map(recurse);
    if (e.kind === 'number') return e;
    if (e.kind === 'negate') return neg(u);
    if (e.kind === 'symbol') {
      const { name, primes } = pointOf(e.name);
      if (!isCoefficient(name)) return e;
      return primes ? ZERO : name === ray.coefficient ? own : other;
    }
    if (e.kind !== 'call') return operation(e.kind, u, v);
    if (v) throw new LayerfitError('unsupported', 'a row that switches must come in pieces');
    const sign = /^(abs|sign)$/.test(e.name) ? evidentSign(atoms.toRatio(u).top) : undefined;
    if (sign && !atoms.toRatio(u).bottom.length) return mul(num(sign), e.name === 'abs' ? u : ONE);
    const [above, below] = QUOTIENTS.get(e.name) ?? [];
    return below ? div(above ? call(above, u) : ONE, call(below, u)) : call(e.name, u);
  })(root);
}

export class FrozenRow {
  private readonly atoms = new Atoms();

  constructor(private readonly ray: Ray) {}

  /** E/G and C/G, for the weights E and G of y[-1] and y[1]. A common scale or pole cancels in them. */
  quotients({ diffusion, convection, reaction }: Parts): FunctionOfT[] {
    const [[A, B, C], rate] = this.inExponentials([diffusion, convection, reaction]);
    const even = A.mul(Ratio.symbol(STEP, -2));
    const odd = B.mul(Ratio.symbol(STEP, -1)).div(Ratio.constant(2));
    const inverse = even.add(odd).pow(-1);
    return [even.sub(odd), C].map((weight) => this.functionOf(weight.mul(inverse), rate));
  }

  /** Positive where `left < right`. */
  margin(left: Expr, right: Expr): FunctionOfT {
    const [[value], rate] = this.inExponentials([operation('-', right, left)]);
    return this.functionOf(value, rate);
  }

  private functionOf(value: Ratio, rate: Rational): FunctionOfT {
    const z = new Map([[Z, mul(num(rate), sym(T))]]);
    const unscaled = [EPS, STEP].reduce(
      (rest, name) => (rest.isZero ? rest : rest.mul(Ratio.symbol(name, -rest.top.span(name)[0]))),
      value,
    );
    return { value, rate, expr: substitute(this.atoms.toExpr(unscaled), z) };
  }

  private inExponentials(roots: readonly Expr[]): [values: Ratio[], rate: Rational] {
    const { atoms } = this;
    const values = roots.map((root) => this.onRay(root));
    const argument = Argument.in(atoms, ...values.flatMap((v) => v.symbols).map(atoms.meaningOf));
    const rate = argument?.value.div(Ratio.symbol(T)).value;
    if (!argument || !rate || rate.sign < 0) return [values, Rational.ONE];
    return [values.map((value) => argument.express(value)), rate];
  }

  /** Where the other coefficient cannot be set to 0, it tends to 0. */
  private onRay(root: Expr): Ratio {
    const { atoms, ray } = this;
    try {
      const e = frozen(atoms, root, ray, ZERO);
      // Atoms do not know that exp(t)*exp(-t) - 1 is 0, and might cancel such a divisor.
      for (const node of nodesOf(e))
        if (node.kind === '/' && node.right.size > 1)
          Argument.in(atoms, node.right)?.express(atoms.toRatio(node.right)).pow(-1);
      return atoms.toRatio(e);
    } catch (error) {
      if (!(error instanceof LayerfitError) || error.code === 'limit') throw error;
      const other: Ray =
        ray.coefficient === 'a' ? { coefficient: 'b', sign: -1 } : { coefficient: 'a', sign: 1 };
      const limit = limitAtZero(atoms, frozen(atoms, root, ray, valueOn(other, SMALL)), SMALL);
      if (!limit) throw error;
      return limit;
    }
  }
}
