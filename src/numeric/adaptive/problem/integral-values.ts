/** The value of an integral term on some curves. Newton's method asks for each more than once, so they are kept. */
import { rule as checking } from '../../../../generated/adaptive/checking.js';
import { dot } from '../../linear/vectors.js';
import type { BoundProblem, Integral } from './kernel.js';
import { type Curves } from './piecewise-polynomial.js';
import { Quadrature, type Visitor } from './quadrature.js';

type Evaluator = (base: number, offset: number) => number;

function evaluatorOf(
  problem: BoundProblem,
  integral: Integral,
  curves: Curves,
  about: Curves,
): Evaluator {
  const quadrature = new Quadrature(problem, integral, checking, curves[0].mesh, about);
  const atNodes = integral.reads.map((): Float64Array[] => []);
  const values = new Map<number, number>();
  let total = 0;
  const add: Visitor = (r, k, weights, positions) => {
    const { unknown, order } = integral.reads[r];
    const read =
      (!positions && atNodes[r][k]) ||
      (positions ?? checking.nodes).map((t) => curves[unknown].within(k, t, order));
    if (!positions) atNodes[r][k] = read;
    total += dot(read, 0, weights, weights.length);
  };
  return (base, offset) => {
    let value = values.get(base + offset);
    if (value === undefined) {
      total = 0;
      const known = quadrature.run(base, offset, add);
      values.set(base + offset, (value = known + total));
    }
    return value;
  };
}

const EVALUATORS = new WeakMap<
  Curves,
  { integral: Integral; about: Curves; evaluate: Evaluator }[]
>();

/** The integral of these curves at `base + offset`, with its integrand linearised about `about`. */
export function integralAt(
  problem: BoundProblem,
  integral: Integral,
  curves: Curves,
  base: number,
  offset: number,
  about = curves,
): number {
  const kept = EVALUATORS.get(curves) ?? [];
  let entry = kept.find((one) => one.integral === integral && one.about === about);
  if (!entry) {
    entry = { integral, about, evaluate: evaluatorOf(problem, integral, curves, about) };
    EVALUATORS.set(curves, [...kept, entry]);
  }
  return entry.evaluate(base, offset);
}
