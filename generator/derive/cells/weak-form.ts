/** The row of a weak form: its integral against the test function of one node, over two cells. */
import { atPath } from '../../errors.js';
import { call, div, mul, num, ONE, product, sub, sum } from '../../language/expression/expr.js';
import { sym, ZERO, type Expr } from '../../language/expression/expr.js';
import { parseEquation } from '../../language/reading/parse.js';
import { Rational } from '../../language/expression/rational.js';
import { rewrite, symbolsOf } from '../../language/expression/traverse.js';
import { quoted } from '../../language/input/names.js';
import { tidy } from '../algebra/atoms.js';
import { INTEGRAL_CHECK, integrate } from '../cas/integrate.js';
import { workerOf, type Answer } from '../cas/nerdamer.js';
import type { Context, Reader } from '../context/context.js';
import type { Declaration } from '../declaration/schema.js';
import { AT_X, scopeOf } from '../declaration/scope.js';
import { mapPoints, pointOf, stepTowards, UNKNOWN, valueAt } from '../declaration/symbols.js';
import { refuseAt, TEST_FUNCTION } from '../declaration/vocabulary.js';
import { atPoint, CELL_CHECK, cellFunction, CELLS, LINEAR } from './cell-function.js';
import { nthDerivative } from './cell-function.js';
import { cellValue, trialFunction } from './cell-values.js';

type Weak = NonNullable<Declaration['weak']>;

const FORM = ['weak', 'form'];
const MOST_POINTS = 5;
const RULES = new Map([
  ['midpoint', ['1/2']],
  ['trapezoid', ['0', '1']],
  ['simpson', ['0', '1/2', '1']],
]);

/** The points of a cell at which the form reads the coefficients, as shares of its length. */
function pointsOf({ quadrature, interpolation }: Weak, { vocabulary }: Context): Rational[] {
  const stated = quadrature ?? interpolation;
  if (stated === undefined || (quadrature !== undefined && interpolation))
    refuseAt(['weak'], 'give one of the keys quadrature and interpolation');
  const path = ['weak', interpolation ? 'interpolation' : 'quadrature'];
  const texts =
    typeof stated !== 'string'
      ? stated
      : (RULES.get(stated.trim().toLowerCase()) ??
        refuseAt(
          path,
          `expected ${[...RULES.keys()].join(', ')} or a list of points, not ${quoted(stated)}`,
        ));
  if (!texts.length || texts.length > MOST_POINTS)
    refuseAt(path, `give 1 to ${MOST_POINTS} points`);
  const points = texts.map((text, k) => {
    const e = vocabulary.plain(text, [...path, k]);
    const fits =
      e.kind === 'number' && e.value.sign >= 0 && e.value.n <= e.value.d && e.value.d <= 1000n;
    return fits ? e.value : refuseAt([...path, k], 'a point is a simple fraction from 0 to 1');
  });
  if (new Set(points.map(String)).size < points.length) refuseAt(path, 'a point is given twice');
  return points;
}

/** The polynomial in x that is 1 at one of the points of a cell, and 0 at the others. */
const lagrange = (points: readonly Rational[], own: Rational, length: Expr): Expr =>
  product(
    points
      .filter((other) => other !== own)
      .map((other) => div(sub(div(sym('x'), length), num(other)), num(own.sub(other)))),
  );

function formIn(weak: Weak, cell: Rational, { vocabulary }: Context): Expr {
  const text = weak.form ?? refuseAt(['weak'], 'a weak form needs the key "form"');
  const scope = scopeOf(vocabulary, {
    index: cell,
    cell,
    unindexed: 'x',
    functions: [TEST_FUNCTION],
  });
  const [left, right = ZERO] = atPath(FORM, () => parseEquation(text, scope));
  const tests = [...symbolsOf(left, right)].map(pointOf).filter((p) => p.name === TEST_FUNCTION);
  if (!tests.length || tests.some(({ at }) => `${at}` !== '0'))
    refuseAt(FORM, `the form must hold the test function ${TEST_FUNCTION}, with no index`);
  return sub(left, right);
}

/** Replaces each value that is taken at the running point. */
const mapRunning = (root: Expr, replace: (name: string, primes: number) => Expr): Expr =>
  rewrite(root, (e) => {
    if (e.kind !== 'symbol' || !e.name.startsWith(AT_X)) return undefined;
    const { name, primes } = pointOf(e.name.slice(AT_X.length));
    return replace(name, primes);
  });

/** The form as its author wrote it, for the cell after the node. */
export const statedForm = (weak: Weak, context: Context): Expr =>
  call('integral', mapRunning(formIn(weak, CELLS[1], context), valueAt));

function integralOver(cell: Rational, weak: Weak, reader: Reader, context: Context): Answer<Expr> {
  const { vocabulary, notebook } = context;
  const [points, form] = [pointsOf(weak, context), formIn(weak, cell, context)];
  const length = sym(stepTowards(cell, context.unequal));
  const values = cell.sign > 0 ? [ONE, ZERO] : [ZERO, ONE];
  const test = { name: TEST_FUNCTION, stated: weak.test ?? LINEAR, path: ['weak', 'test'] };
  const functions = [
    trialFunction(cell, reader, context),
    cellFunction({ ...test, cell, values }, reader, context),
  ];
  const [y, v] = functions.map(({ value }) => value);
  const sampled = (name: string, primes: number, point: Rational): Expr => {
    const offset = cell.sign > 0 ? point : point.sub(Rational.ONE);
    return valueAt(name, primes, vocabulary.reaches(name, primes, offset) ? offset : undefined);
  };
  /** `valueOf` gives each coefficient and local value. */
  const integrand = (valueOf: (name: string, primes: number) => Expr): Expr => {
    const stated = mapRunning(form, (name, primes) =>
      name === UNKNOWN ? sym(AT_X + UNKNOWN + "'".repeat(primes)) : valueOf(name, primes),
    );
    return mapPoints(
      mapRunning(reader.readWeights(stated), (_, primes) => nthDerivative(y, primes)),
      ({ name, primes }) => (name === TEST_FUNCTION ? nthDerivative(v, primes) : undefined),
    );
  };
  if (weak.interpolation) {
    const interpolated = (name: string, primes: number): Expr =>
      sum(points.map((p) => mul(sampled(name, primes, p), lagrange(points, p, length))));
    const integral = integrate(integrand(interpolated), length, context.definitions.inlined);
    return { value: integral.value, by: workerOf([...functions, integral]) };
  }
  const weights = points.map((point) => integrate(lagrange(points, point, length), length));
  if (cell.sign > 0)
    notebook.note({
      kind: 'substitution',
      title: 'The quadrature rule',
      text: 'The integrand F is replaced by the polynomial through its values at the points, which is integrated.',
      by: workerOf(weights),
      check: INTEGRAL_CHECK,
      formulas: [
        {
          left: call('integral', sym('F')),
          right: sum(points.map((p, k) => mul(tidy(weights[k].value), sym(`F[${p}]`)))),
          approximate: true,
        },
      ],
    });
  const terms = points.map((point, k) => {
    const value = integrand((name, primes) => sampled(name, primes, point));
    return mul(weights[k].value, atPoint(value, mul(num(point), length)));
  });
  return { value: sum(terms), by: workerOf([...functions, ...weights]) };
}

/** What is to be 0. */
export function weakResidual(weak: Weak, reader: Reader, context: Context): Expr {
  const integrals = CELLS.toReversed().map((cell) => {
    const [{ value, by }, abbreviations] = context.definitions.recording(() => {
      const integral = atPath(FORM, () => integralOver(cell, weak, reader, context));
      return { ...integral, value: cellValue(integral.value, cell, reader, context) };
    });
    context.notebook.note({
      kind: 'substitution',
      title: 'The integrals',
      text: `In each cell y takes the nodal values, and v is 1 at the node and 0 at its neighbour. Each is linear unless it is stated above.${weak.interpolation ? ' The coefficients are interpolated, and the integral I is then exact.' : ''} The row is the sum of the two integrals I.`,
      by,
      ownPart: 'puts the functions into the form and collects the terms',
      check: `${CELL_CHECK}; ${INTEGRAL_CHECK}`,
      formulas: [{ left: valueAt('I', 0, cell), right: value }, ...abbreviations],
    });
    return value;
  });
  return atPath(FORM, () => reader.read(sum(integrals)));
}
