/** The three-point relation of a spline whose slope is continuous, from its basis. */
import { Atoms } from '../algebra/atoms.js';
import { SOLUTION_CHECK, solveSystem } from '../cas/solve.js';
import { limitAtZero } from '../algebra/expansion.js';
import { clearing, productOf } from '../algebra/factor.js';
import type { Polynomial } from '../algebra/polynomial.js';
import { Ratio } from '../algebra/ratio.js';
import { reduced } from '../algebra/square-identities.js';
import { atPath } from '../../errors.js';
import { derivative } from '../../language/expression/derivative.js';
import { add, call, div, mul, num, pow, sum, sym, ZERO } from '../../language/expression/expr.js';
import type { Expr } from '../../language/expression/expr.js';
import { dependsOn, rewrite, substitute } from '../../language/expression/traverse.js';
import type { Formula, Worker } from '../declaration/derivation.js';
import type { Declaration } from '../declaration/schema.js';
import { STEP } from '../declaration/scheme.js';
import { NODES, pointOf, UNKNOWN, valueAt } from '../declaration/symbols.js';
import { refuseAt } from '../declaration/vocabulary.js';
import type { Context } from '../context/context.js';

const PARAMETER = 'k';
const BASIS = ['spline', 'basis'];
const h = sym(STEP);

/** Writes exp(u) and exp(-u) with cosh(u) and sinh(u), whose one identity `reduced` can apply. */
function hyperbolic(atoms: Atoms, p: Polynomial): Ratio {
  const values = p.symbols.flatMap((name): [string, Ratio][] => {
    const e = atoms.meaningOf(name);
    return e.kind === 'call' && e.name === 'exp'
      ? [[name, atoms.toRatio(add(call('cosh', e.args[0]), call('sinh', e.args[0])))]]
      : [];
  });
  return reduced(atoms, Ratio.of(p).substitute(new Map(values)));
}

/** The weights of y[-1], y[0], y[1] over h^2, which balance those of M[-1], M[0], M[1]. */
function relation(atoms: Atoms, basis: readonly Expr[]): { weights: Ratio[]; by: Worker } {
  const slopes = basis.map((e) => derivative(e, 'x'));
  const curvatures = slopes.map((e) => derivative(e, 'x'));
  const at = (e: Expr, x: Expr): Expr => substitute(e, new Map([['x', x]]));
  // Transposed, the interpolation conditions give a slope in terms of y and M at the cell's ends.
  const matrix = basis.map((e, i) => [e, curvatures[i]].flatMap((g) => [at(g, ZERO), at(g, h)]));
  const [leaving, arriving] = [ZERO, h].map((x) =>
    solveSystem(
      atoms,
      matrix,
      slopes.map((e) => at(e, x)),
    ),
  );
  const [p, q] = [leaving.value, arriving.value];
  if (!p || !q) refuseAt(BASIS, "these functions cannot match y and y'' at both ends of a cell");
  const jump = (k: number): Ratio[] => [q[k].neg(), p[k].sub(q[k + 1]), p[k + 1]];
  const values = jump(0);
  const unit = values[0].add(values[2]).div(Ratio.constant(2));
  const curvatureUnit = unit.mul(Ratio.symbol(STEP, 2)).neg();
  const simplest = ({ top, bottom }: Ratio): Ratio =>
    hyperbolic(atoms, top.mul(clearing(top))).div(
      hyperbolic(atoms, productOf(bottom).mul(clearing(top))),
    );
  return {
    weights: [...values.map((w) => w.div(unit)), ...jump(2).map((w) => w.div(curvatureUnit))].map(
      simplest,
    ),
    by: leaving.by,
  };
}

function weightsOf(spline: NonNullable<Declaration['spline']>, context: Context): Expr[] {
  const { vocabulary, notebook } = context;
  if (spline.basis.length !== 4) refuseAt(BASIS, 'a basis has four functions of x');
  const atoms = new Atoms();
  const basis = spline.basis.map((text, k) =>
    vocabulary.plain(text, [...BASIS, k], 'x', 'a', 'b', PARAMETER),
  );
  const { weights, by } = atPath(BASIS, () => relation(atoms, basis));
  const exact = weights.map((weight) => atoms.toExpr(weight));
  const names = ['u', 'w'].flatMap((name) => ['m', 'c', 'p'].map((at) => sym(`${name}_${at}`)));
  const listed = (values: readonly Expr[], remark?: string): Formula[] =>
    values.map((right, k) => ({ left: names[k], right, remark }));
  notebook.note({
    kind: 'substitution',
    title: 'The spline relation',
    text: `On each cell a combination of ${spline.basis.join(', ')} matches y and M = y'' at both ends. Its slope is continuous at the node if this relation holds, whose two sides are spline(y) and spline(M).`,
    by,
    check: SOLUTION_CHECK,
    formulas: [{ left: side(names, UNKNOWN), right: side(names, 'M') }, ...listed(exact)],
  });

  const isOption = vocabulary.options.some(({ name }) => name === PARAMETER);
  const limits = exact.map((weight) => {
    if (isOption || !dependsOn(weight, PARAMETER)) return weight;
    const limit = atPath(BASIS, () => limitAtZero(atoms, weight, PARAMETER));
    return atoms.toExpr(limit ?? refuseAt(BASIS, 'a weight has no limit as k tends to 0'));
  });
  const changed = (after: Expr[], before: Expr[], remark: string): Formula[] =>
    listed(after, remark).filter((_, k) => after[k] !== before[k]);
  const freed = ([undefined, 'node', undefined, 'outer', 'centre', 'outer'] as const).map(
    (key, k) => {
      const text = key && spline.weights?.[key];
      return text === undefined
        ? limits[k]
        : vocabulary.plain(text, ['spline', 'weights', key as string], 'a', 'b');
    },
  );
  const formulas = [...changed(limits, exact, 'as k -> 0'), ...changed(freed, limits, 'set free')];
  if (formulas.length)
    notebook.note({
      kind: 'substitution',
      title: 'The weights of the spline',
      text: 'A weight takes its limit, found from its power series, unless the declaration sets it free.',
      by: 'layerfit',
      formulas,
    });
  return freed;
}

/** The side of the relation that holds y, or the one that holds its second derivative. */
function side(weights: readonly Expr[], name: string, primes = 0): Expr {
  const isValue = name === UNKNOWN && primes === 0;
  const own = isValue ? weights : weights.slice(3);
  const total = sum(NODES.map((at, k) => mul(own[k], valueAt(name, primes, at))));
  return isValue ? div(total, pow(h, num(2))) : total;
}

/** Gives the function that writes out spline(y) and spline(M). */
export function splineWriter(context: Context): (e: Expr) => Expr {
  const { spline } = context.declaration;
  if (!spline) return (e) => e;
  const weights = weightsOf(spline, context);
  return (root) =>
    rewrite(root, (e) => {
      if (e.kind !== 'call' || e.name !== 'spline') return undefined;
      const { name, primes } = pointOf((e.args[0] as { name: string }).name);
      return side(weights, name, primes);
    });
}
