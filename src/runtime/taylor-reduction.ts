/** What Taylor reduction of the shifts costs, by a rough adaptive solve of the equation as written. */
import { LIMITS } from '../../generator/limits.js';
import type {
  AdaptiveKernel,
  Binding,
  Structure,
  Enclosure,
  Program,
  SplitFunction,
} from '../numeric/adaptive/problem/kernel.js';
import { adaptiveSolver, type AdaptiveSolver } from '../numeric/adaptive/solve.js';
import { attempt, failed } from '../numeric/attempt.js';
import type { Nodes } from '../numeric/fixed-mesh/drivers/driver.js';
import { LARGE_ERROR } from '../numeric/fixed-mesh/warnings/method.js';
import {
  nodalError,
  sampled,
  shareOf,
  sizeOf,
  unknownsOf,
} from '../numeric/fixed-mesh/warnings/nodal-error.js';
import type { NumericSolution, SystemSolution } from '../numeric/solution.js';
import { rough, shareOfSize } from '../numeric/wording.js';

/** `reduced` is the adaptive solution of the reduced equation, and `nodes` a scheme's, if that is close to it. */
export type ReductionCheck = (
  parameters: Float64Array,
  reduced: SystemSolution,
  nodes?: readonly Nodes[],
) => string | undefined;

const TOLERANCE = LARGE_ERROR / 20;

/** The kernel with the tangents of a solution in place of any history that it lacks. */
function withTangents(kernel: AdaptiveKernel, { components }: SystemSolution): AdaptiveKernel {
  type Histories = Binding['before'];
  const histories = (given: Histories, end: number): Histories =>
    components.map(({ at, slopeAt }, k): readonly SplitFunction[] => {
      const [value, slope] = [at(end), slopeAt(end)];
      if (given[k]?.length > 0) return given[k];
      // The tangent's higher derivatives, for an equation of any order.
      const zeros = Array.from({ length: LIMITS.order }, () => () => 0);
      return [(base, offset) => value + slope * (base - end + offset), () => slope, ...zeros];
    });
  return {
    ...kernel,
    bind(parameters) {
      const problem = kernel.bind(parameters);
      const { from, to, before, after } = problem;
      return { ...problem, before: histories(before, from), after: histories(after, to) };
    },
  };
}

/** The unknown that is furthest from the truth for its size, if that is far enough to warn of. */
function furthest(
  unknowns: readonly Nodes[],
  truths: readonly NumericSolution[],
  names?: readonly string[],
): { name?: string; distance: string } | undefined {
  const measured = truths.map((reference, k) =>
    nodalError(unknowns[k], { reference, size: sizeOf(reference) }),
  );
  const shares = measured.map(shareOf);
  const k = shares.indexOf(Math.max(...shares));
  if (!(shares[k] > LARGE_ERROR)) return undefined;
  const [name, near] = [names?.[k], rough(unknowns[k].x[measured[k].node], 3)];
  return { name, distance: `${shareOfSize(shares[k], name)} near x = ${near}` };
}

function warningOf(
  { terms, names, functions }: Structure & Binding,
  written: SystemSolution,
  reduced: SystemSolution,
  nodes?: readonly Nodes[],
): string | undefined {
  const [truths, named] = [unknownsOf(written), functions > 1 ? names : undefined];
  const samples = reduced.components.map((own) => sampled(own, [written, reduced]));
  const moved = furthest(samples, truths, named);
  const longest = Math.max(...terms.map(({ by }) => (by === Infinity ? 0 : Math.abs(by))));
  if (moved)
    return (
      `The shift ${rough(longest, 3)} is too large for Taylor reduction: it moves ${moved.name ?? 'y'} by ${moved.distance}. ` +
      'Use shifts: exact, which takes shifts as written; the adaptive solver does so by default.'
    );
  const total = nodes && furthest(nodes, truths, named);
  return (
    total &&
    `Against the equation as written, the scheme's error and that of Taylor reduction add up to ${total.distance}. ` +
      'Use a larger n, or the adaptive solver (name no scheme).'
  );
}

/** `written` is the kernel of the equation as written. */
export function reductionCheck(
  written: AdaptiveKernel,
  enclose: (program: Program) => Enclosure,
): ReductionCheck {
  const solveAsWritten = adaptiveSolver(written, enclose);
  return (parameters, reduced, nodes) => {
    const problem = { ...written.structure, ...written.bind(parameters) };
    const warningBy = (solve: AdaptiveSolver): string | undefined =>
      warningOf(problem, solve(parameters, { tol: TOLERANCE, guess: reduced }), reduced, nodes);
    const warning = attempt(() => warningBy(solveAsWritten));
    if (!failed(warning)) return warning;
    // A short shift reads so little of a missing history that any smooth one would do.
    const continued = (): AdaptiveSolver => adaptiveSolver(withTangents(written, reduced), enclose);
    if (warning.code === 'invalid-problem' && !attempt(() => warningBy(continued())))
      return undefined;
    return `The effect of Taylor reduction is unknown, since the equation as written was not solved: ${warning.reason}.`;
  };
}
