/** The adaptive solver on plain functions. With no expressions to search, it has only samples to go by. */
import type {
  BoundProblem,
  Enclosure,
  Guard,
  Program,
  SplitFunction,
} from '../numeric/adaptive/problem/kernel.js';
import { adaptiveSolver } from '../numeric/adaptive/solve.js';
import type { EndCondition, LinearEquation } from '../numeric/equation.js';
import { breakPoints } from '../numeric/fixed-mesh/mesh/break-points.js';
import type { NumericSolution } from '../numeric/solution.js';
import { checkKeys, checkTolerance, DEFAULT_TOLERANCE } from '../runtime/option-checks.js';
import { checkedSolution } from '../runtime/solution.js';
import { linearEquation, type PlainEquation } from './equation.js';

const historyOf = ({ history }: EndCondition): SplitFunction[] =>
  history?.map((g) => (base, offset) => g(base + offset)) ?? [];

function boundProblem({
  eps,
  a,
  b,
  f,
  shifted,
  from,
  to,
  left,
  right,
}: LinearEquation): BoundProblem {
  const fields = [() => eps, a, b, ...shifted.map(({ coefficient }) => coefficient), f];
  return {
    from,
    to,
    shifts: shifted.map(({ by, derivative }) => ({ by, order: derivative })),
    sample(out, count, base, offsets) {
      fields.forEach((field, k) => {
        for (let i = 0; i < count; i++) out[k * count + i] = field(base + offsets[i]);
      });
      return out;
    },
    left: () => left,
    right: () => right,
    before: historyOf(left),
    after: historyOf(right),
  };
}

/** A jump that the samples show is handed over as the corner of x - point. */
function cornerAt(point: number): Guard {
  const program: Program = [['x less', point]];
  return {
    kind: 'corner',
    region: 'domain',
    argument: { program, straight: true },
    slope: null,
    measure: program,
  };
}

const enclose =
  ([[, point]]: Program): Enclosure =>
  (low, high) => ({ low: low - point, high: high - point });

/** Solves to a tolerance, relative to the largest |y|. The default is 1e-8. */
export function solveAdaptive(
  given: PlainEquation,
  settings: { tol?: number } = {},
): NumericSolution {
  checkKeys(settings, ['tol']);
  const { tol = DEFAULT_TOLERANCE } = settings;
  checkTolerance(tol);
  const equation = linearEquation(given);
  const guards = breakPoints(equation).map(cornerAt);
  const solve = adaptiveSolver(
    { linear: true, guards, bind: () => boundProblem(equation) },
    enclose,
  );
  return checkedSolution(() => solve(new Float64Array(), { tol }));
}
