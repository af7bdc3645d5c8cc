/** How far from 0 a frozen row stays monotone, along one ray. */
import { LayerfitError } from '../../errors.js';
import { evaluate } from '../../language/expression/evaluate.js';
import { PI, ZERO, type Expr } from '../../language/expression/expr.js';
import { Rational } from '../../language/expression/rational.js';
import { nodesOf, symbolsOf } from '../../language/expression/traverse.js';
import { FrozenRow, POWERS, type FunctionOfT, type Ray } from './frozen-row.js';
import type { Piece } from './pieces.js';
import { positiveRoots, rootIn, type Coefficients } from './real-roots.js';
import { signAt, signFactors, T } from './signs.js';

/** The size of a*h/eps or h^2*b/eps. An expression and `none` are proved; a number is approximate. */
export type Limit = Expr | number | 'none' | 'unknown';

/** Of a piece: what is positive where it applies, then E/G and C/G. */
interface Branch<F> {
  readonly margins: readonly { margin: F; holds: boolean }[];
  readonly quotients: readonly F[];
}

// Counts, not times, so that every machine gives the same answer.
const MOST_NODES = 4000;
const MOST_ROOTS = 40;

/** A margin of 0 admits both branches, since the condition may or may not be strict. */
const applies = <F>({ margins }: Pick<Branch<F>, 'margins'>, signOf: (f: F) => number): boolean =>
  margins.every(({ margin, holds }) => signOf(margin) !== (holds ? -1 : 1));

const fails = <F>(branches: readonly Branch<F>[], signOf: (f: F) => number): boolean =>
  branches.some(
    (branch) =>
      applies(branch, signOf) &&
      (signOf(branch.quotients[0]) < 0 || signOf(branch.quotients[1]) > 0),
  );

const signsOf = ({ value, rate }: FunctionOfT): Coefficients[] | undefined =>
  signFactors(value, rate);

/** The branches, but for those that a condition of one sign rules out: they need not be defined. */
function branchesOn(ray: Ray, pieces: readonly Piece[]): Branch<FunctionOfT>[] {
  const row = new FrozenRow(ray);
  return pieces.flatMap(({ parts, conditions }) => {
    const margins = conditions.map(({ left, right, holds }) => ({
      margin: row.margin(left, right),
      holds,
    }));
    const constantSign = (margin: FunctionOfT): number => {
      const factors = signsOf(margin);
      return factors?.every(({ length }) => length < 2) ? signAt(factors, Rational.ONE) : 0;
    };
    return applies({ margins }, constantSign) ? { margins, quotients: row.quotients(parts) } : [];
  });
}

const functionsOf = (branches: readonly Branch<FunctionOfT>[]): FunctionOfT[] =>
  branches.flatMap(({ margins, quotients }) => [...margins.map((m) => m.margin), ...quotients]);

/** No sign changes between two roots, so one point decides for the whole interval. */
function provedLimit(branches: readonly Branch<FunctionOfT>[], power: 1 | 2): Limit | undefined {
  const signs = new Map<FunctionOfT, Coefficients[]>();
  for (const f of functionsOf(branches)) {
    const factors = signsOf(f);
    if (!factors) return undefined;
    signs.set(f, factors);
  }
  const factors = [...signs.values()].flat().filter(({ length }) => length > 1);
  if (factors.reduce((degree, { length }) => degree + length - 1, 0) > MOST_ROOTS) return undefined;
  const roots = positiveRoots(factors);
  const points = [roots[0]?.[0] ?? Rational.ONE, ...roots.map(([, high]) => high)];
  const first = points.findIndex((t) => fails(branches, (f) => signAt(signs.get(f) ?? [], t)));
  if (first < 0) return 'none';
  return first === 0 ? ZERO : rootIn(factors, roots[first - 1], power);
}

// Nearer 0 the quotients lose their digits in doubles, and further out their exponentials overflow.
const SCAN = Array.from({ length: 512 }, (_, k) => (k + 1) / 16);

function scannedLimit(branches: readonly Branch<FunctionOfT>[], power: 1 | 2): Limit {
  const symbols = symbolsOf(...functionsOf(branches).map(({ expr }) => expr));
  if ([...symbols].some((name) => name !== T && name !== PI)) return 'unknown';
  const failsAt = (t: number): boolean =>
    fails(branches, ({ expr }) => Math.sign(evaluate(expr, () => t)));
  const first = SCAN.findIndex(failsAt);
  if (first < 1) return 'unknown';
  let [low, high] = [SCAN[first - 1], SCAN[first]];
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (failsAt(middle)) high = middle;
    else low = middle;
  }
  return low ** power;
}

export function monotoneLimit(pieces: readonly Piece[], ray: Ray): Limit {
  const roots = pieces.flatMap(({ parts }) => [parts.diffusion, parts.convection, parts.reaction]);
  if (nodesOf(...roots).length > MOST_NODES) return 'unknown';
  try {
    const [branches, power] = [branchesOn(ray, pieces), POWERS[ray.coefficient]];
    return provedLimit(branches, power) ?? scannedLimit(branches, power);
  } catch (error) {
    if (error instanceof LayerfitError) return 'unknown';
    throw error;
  }
}
