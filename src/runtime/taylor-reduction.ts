/** What Taylor reduction of the shifts costs, by a rough adaptive solve of the equation as written. */
import type {
  AdaptiveKernel,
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
} from '../numeric/fixed-mesh/warnings/nodal-error.js';
import type { NumericSolution } from '../numeric/solution.js';
import { rough, shareOfSize } from '../numeric/wording.js';

/** `reduced` is the adaptive solution of the reduced equation, and `nodes` a scheme's, if that is close to it. */
export type ReductionCheck = (
  parameters: Float64Array,
  reduced: NumericSolution,
  nodes?: Nodes,
) => string | undefined;

const TOLERANCE = LARGE_ERROR / 20;

/** The kernel with the tangents of a solution in place of any history that it lacks. */
function withTangents(kernel: AdaptiveKernel, { at, slopeAt }: NumericSolution): AdaptiveKernel {
  const history = (given: readonly SplitFunction[], end: number): readonly SplitFunction[] => {
    const [value, slope] = [at(end), slopeAt(end)];
    return given.length > 0
      ? given
      : [(base, offset) => value + slope * (base - end + offset), () => slope];
  };
  return {
    ...kernel,
    bind(parameters) {
      const problem = kernel.bind(parameters);
      const { from, to, before, after } = problem;
      return { ...problem, before: history(before, from), after: history(after, to) };
    },
  };
}

function warningOf(
  shift: number,
  written: NumericSolution,
  reduced: NumericSolution,
  nodes?: Nodes,
): string | undefined {
  const truth = { reference: written, size: sizeOf(written) };
  const distance = (values: Nodes): string | undefined => {
    const measured = nodalError(values, truth);
    return shareOf(measured) > LARGE_ERROR
      ? `${shareOfSize(shareOf(measured))} near x = ${rough(values.x[measured.node], 3)}`
      : undefined;
  };
  const moved = distance(sampled(reduced, [written, reduced]));
  if (moved)
    return (
      `The shift ${rough(shift, 3)} is too large for Taylor reduction: it moves y by ${moved}. ` +
      'Use shifts: exact, which takes shifts as written; the adaptive solver does so by default.'
    );
  const total = nodes && distance(nodes);
  return (
    total &&
    `Against the equation as written, the scheme's error and that of Taylor reduction add up to ${total}. ` +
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
    const longest = Math.max(...written.bind(parameters).shifts.map(({ by }) => Math.abs(by)));
    const warningBy = (solve: AdaptiveSolver): string | undefined =>
      warningOf(longest, solve(parameters, { tol: TOLERANCE, guess: reduced }), reduced, nodes);
    const warning = attempt(() => warningBy(solveAsWritten));
    if (!failed(warning)) return warning;
    // A short shift reads so little of a missing history that any smooth one would do.
    const continued = (): AdaptiveSolver => adaptiveSolver(withTangents(written, reduced), enclose);
    if (warning.code === 'invalid-problem' && !attempt(() => warningBy(continued())))
      return undefined;
    return `The effect of Taylor reduction is unknown, since the equation as written was not solved: ${warning.reason}.`;
  };
}
