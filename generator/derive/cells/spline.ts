/** The three-point relation of a spline whose slope is continuous, from its basis. */
import { operandsIn } from '../algebra/argument.js';
import { workerOf, type Answer } from '../cas/nerdamer.js';
import { Atoms, tidy } from '../algebra/atoms.js';
import { solveSystem } from '../cas/linear-system.js';
import { SOLUTION_CHECK } from '../cas/solve.js';
import { limitAtZero } from '../algebra/expansion.js';
import { clearing, productOf } from '../algebra/factor.js';
import type { Polynomial } from '../algebra/polynomial.js';
import { Ratio } from '../algebra/ratio.js';
import { reduced } from '../algebra/square-identities.js';
import { atPath } from '../../errors.js';
import { derivative } from '../../language/expression/derivative.js';
import {
  add,
  call,
  div,
  isNumber,
  mul,
  num,
  pow,
  sub,
  sum,
  sym,
  ZERO,
} from '../../language/expression/expr.js';
import type { Expr } from '../../language/expression/expr.js';
import { dependsOn, rewrite, substitute, symbolsOf } from '../../language/expression/traverse.js';
import type { Formula } from '../declaration/derivation.js';
import type { Declaration } from '../declaration/schema.js';
import { STEP } from '../declaration/scheme.js';
import {
  NODES,
  pointOf,
  stepTowards,
  stepValues,
  UNKNOWN,
  valueAt,
} from '../declaration/symbols.js';
import { refuseAt } from '../declaration/vocabulary.js';
import type { Context, Reader } from '../context/context.js';
import { atPoint, CELLS } from './cell-function.js';

type Spline = NonNullable<Declaration['spline']>;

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
function relation(atoms: Atoms, basis: readonly Expr[], unequal: boolean): Answer<Ratio[]> {
  const slopes = basis.map((e) => derivative(e, 'x'));
  const curvatures = slopes.map((e) => derivative(e, 'x'));
  const steps = CELLS.map((cell) => sym(stepTowards(cell, unequal)));
  // Transposed, the interpolation conditions give a slope in terms of y and M at the cell's ends.
  const [arriving, leaving] = steps.map((step, k) =>
    solveSystem(
      atoms,
      basis.map((e, i) =>
        [e, curvatures[i]].flatMap((g) => [ZERO, step].map((x) => atoms.toRatio(atPoint(g, x)))),
      ),
      slopes.map((e) => atoms.toRatio(atPoint(e, k ? ZERO : step))),
      () => refuseAt(BASIS, "these functions cannot match y and y'' at both ends of a cell"),
    ),
  );
  const [p, q] = [leaving.value, arriving.value];
  const jump = (k: number): Ratio[] => [q[k].neg(), p[k].sub(q[k + 1]), p[k + 1]];
  const values = jump(0);
  const [before, after] = steps.map((step) => atoms.toRatio(step).pow(2));
  // Over this, the side of y gives 2 for y = x^2, as y'' does.
  const unit = values[0].mul(before).add(values[2].mul(after)).div(Ratio.constant(2));
  const simplest = ({ top, bottom }: Ratio): Ratio =>
    hyperbolic(atoms, top.mul(clearing(top))).div(
      hyperbolic(atoms, productOf(bottom).mul(clearing(top))),
    );
  const square = atoms.toRatio(pow(div(add(steps[0], steps[1]), num(2)), num(2)));
  const weights = [...values.map((w) => w.mul(square)), ...jump(2).map((w) => w.neg())];
  return { value: weights.map((w) => simplest(w.div(unit))), by: workerOf([arriving, leaving]) };
}

const NAMES = ['u', 'w'].flatMap((name) => ['m', 'c', 'p'].map((at) => `${name}_${at}`));

const listed = (values: readonly Expr[], remark?: string): Formula[] =>
  values.map((right, k) => ({ left: sym(NAMES[k]), right, remark }));

/** The weight of this index, if the declaration sets it free, and the key that does. */
function freeWeight({ weights = {} }: Spline, k: number, context: Context): [Expr, string] | [] {
  const own = ([undefined, 'node', undefined, 'before', 'centre', 'after'] as const)[k];
  const key = (k === 3 || k === 5) && own && weights[own] === undefined ? 'outer' : own;
  const text = key && weights[key];
  if (!key || text === undefined) return [];
  context.used.add(`spline.weights.${key}`);
  return [context.vocabulary.plain(text, ['spline', 'weights', key], 'a', 'b'), key];
}

/**
 * A weight is set free for equal steps. On unequal ones, what it adds to the spline's own weight comes
 * as a second difference, so that it moves no weight towards the longer cell. Numerov's weights for
 * equal steps then give his weights for unequal ones.
 */
function withFreeWeights(spline: Spline, limits: Expr[], context: Context): Expr[] {
  const free = limits.map((_, k) => freeWeight(spline, k, context));
  const stated = free.map(([weight], k) => weight ?? limits[k]);
  if (!context.unequal || free.some(([, key]) => key === 'before' || key === 'after'))
    return stated;
  const [before, after] = CELLS.map((cell) => sym(stepTowards(cell, true)));
  const level = stepValues(false);
  const added = free.map(([weight], k) =>
    weight ? sub(weight, substitute(limits[k], level)) : ZERO,
  );
  const square = add(mul(before, sub(before, after)), pow(after, num(2)));
  const [m, p] = [before, after].map((step) => div(mul(added[3], square), mul(step, h)));
  const changes = [ZERO, added[1], ZERO, m, sub(sum(added.slice(3)), add(m, p)), p];
  return limits.map((limit, k) => (isNumber(changes[k], 0) ? limit : tidy(add(limit, changes[k]))));
}

function weightsOf(spline: Spline, reader: Reader, context: Context): Expr[] {
  const { vocabulary, notebook, definitions } = context;
  if (spline.basis.length !== 4) refuseAt(BASIS, 'a basis has four functions of x');
  const atoms = new Atoms();
  const basis = spline.basis.map((text, k) =>
    atPath([...BASIS, k], () =>
      reader.read(vocabulary.functionOfX(text, [...BASIS, k], PARAMETER)),
    ),
  );
  if ([...symbolsOf(...basis)].some(reader.isOperand))
    refuseAt(BASIS, 'a basis cannot hold y or f');
  const { value, by } = atPath(BASIS, () => relation(atoms, basis, context.unequal));
  const exact = value.map((weight) => atoms.toExpr(weight));
  const names = NAMES.map(sym);
  notebook.note({
    kind: 'substitution',
    title: 'The spline relation',
    text: `On each cell a combination of ${spline.basis.join(', ')} matches y and M = y'' at both ends. Its slope is continuous at the node if this relation holds, whose two sides are spline(y) and spline(M).`,
    by,
    ownPart: "joins the two cells' slopes",
    check: SOLUTION_CHECK,
    formulas: [{ left: side(names, UNKNOWN), right: side(names, 'M') }, ...listed(exact)],
  });

  const limits = exact.map((weight) => {
    if (vocabulary.isDeclared(PARAMETER) || !dependsOn(weight, PARAMETER)) return weight;
    const limit = atPath(BASIS, () => limitAtZero(atoms, weight, PARAMETER));
    return atoms.toExpr(limit ?? refuseAt(BASIS, 'a weight has no limit as k tends to 0'));
  });
  const changed = (after: Expr[], before: Expr[], remark: string): Formula[] =>
    listed(after, remark).filter((_, k) => after[k] !== before[k]);
  const freed = withFreeWeights(spline, limits, context);
  const formulas = [...changed(limits, exact, 'as k -> 0'), ...changed(freed, limits, 'set free')];
  if (formulas.length)
    notebook.note({
      kind: 'substitution',
      title: 'The weights of the spline',
      text: 'A weight takes its limit, found from its power series, unless the declaration sets it free.',
      by: 'layerfit',
      formulas,
    });
  return freed.map((weight, k) =>
    (operandsIn(weight).length || (context.unequal && k >= 3)) && !context.declaration.scale
      ? definitions.abbreviate(NAMES[k], substitute(weight, stepValues(context.unequal)))
      : weight,
  );
}

/** The side of the relation that holds y, or the one that holds its second derivative. */
function side(weights: readonly Expr[], name: string, primes = 0): Expr {
  const isValue = name === UNKNOWN && primes === 0;
  const own = isValue ? weights : weights.slice(3);
  const total = sum(NODES.map((at, k) => mul(own[k], valueAt(name, primes, at))));
  return isValue ? div(total, pow(h, num(2))) : total;
}

/** Gives the function that writes out spline(y) and spline(M). */
export function splineWriter(reader: Reader, context: Context): (e: Expr) => Expr {
  const { spline } = context.declaration;
  let weights: Expr[] | undefined;
  let isBegun = false;
  return (root) =>
    rewrite(root, (e) => {
      if (!spline || e.kind !== 'call' || e.name !== 'spline') return undefined;
      if (isBegun && !weights) refuseAt(BASIS, 'this reads a value that needs the spline itself');
      isBegun = true;
      context.used.add('spline');
      weights ??= weightsOf(spline, reader, context);
      const { name, primes } = pointOf((e.args[0] as { name: string }).name);
      return side(weights, name, primes);
    });
}
