/** The adaptive solver on plain functions. With no expressions to search, it has only samples to go by. */
import type { EndCondition, LinearEquation } from '../equation.js';
import type { SystemSolution } from '../solution.js';
import type { BoundProblem, Condition, Enclosure, Guard } from './problem/kernel.js';
import type { Program, SplitFunction } from './problem/kernel.js';
import { adaptiveSolver, type AdaptiveRequest } from './solve.js';

const historyOf = ({ history }: EndCondition): SplitFunction[] =>
  history?.map((g) => (base, offset) => g(base + offset)) ?? [];

const conditionAt = (x: number, { value, slope, equals }: EndCondition): Condition => ({
  readings: [0, 1].map((order) => ({ unknown: 0, order, x })),
  tangent: () => [value, slope, equals],
});

export function boundProblem({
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
  const shifts = shifted.map(({ by, derivative }) => ({ unknown: 0, order: derivative, by }));
  const terms = [...[2, 1, 0].map((order) => ({ unknown: 0, order, by: 0 })), ...shifts];
  return {
    from,
    to,
    orders: [2],
    names: ['y'],
    functions: 1,
    isScalar: true,
    terms,
    local: 3,
    shifts,
    remote: [],
    entries: terms.map((_, term) => ({ equation: 0, term })),
    rows: [0, terms.length],
    sample(out, count, base, offsets) {
      fields.forEach((field, k) => {
        for (let i = 0; i < count; i++) out[k * count + i] = field(base + offsets[i]);
      });
      return out;
    },
    conditions: [conditionAt(from, left), conditionAt(to, right)],
    before: [historyOf(left)],
    after: [historyOf(right)],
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

/** `corners` are where a coefficient is known to jump. */
export function solvePlainEquation(
  equation: LinearEquation,
  corners: readonly number[],
  request: AdaptiveRequest,
): SystemSolution {
  const problem = boundProblem(equation);
  const kernel = {
    linear: true,
    guards: corners.map(cornerAt),
    structure: problem,
    bind: () => problem,
  };
  return adaptiveSolver(kernel, enclose)(new Float64Array(), request);
}
