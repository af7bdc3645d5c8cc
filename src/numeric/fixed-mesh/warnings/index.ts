/** The adaptive solver's judgement of a named scheme: the size of the error, its cause, a remedy. */
import type { LayerfitError } from '../../../../generator/errors.js';
import { attempt, failed } from '../../attempt.js';
import type { SystemSolution } from '../../solution.js';
import { withoutAdvice } from '../../tolerance-advice.js';
import { rough, shareOfSize } from '../../wording.js';
import { advice } from './advice.js';
import { diagnose } from './diagnose.js';
import { LARGE_ERROR, type Solve } from './method.js';
import { measure, referenceFor, shareOf } from './nodal-error.js';
import type { Measurement, ReferenceSolver } from './nodal-error.js';
import { nearResonance, resonantTurningPoint } from './resonance.js';
import { nodesNearPoles } from './row-faults.js';

export interface Judgement {
  /** Both are undefined if the adaptive solver refuses the problem. */
  readonly reference?: SystemSolution;
  readonly measured?: readonly Measurement[];
  readonly warnings: readonly string[];
}

export const NOT_MEASURED = 'The error could not be measured';

/** One warning for all unknowns, each of which is judged against its own size. */
function errorWarning(solves: readonly Solve[], measured: readonly Measurement[]): string[] {
  const diagnosis = diagnose(solves, measured);
  const { share } = diagnosis;
  const shares = measured.map(shareOf);
  const [worst, ...rest] = [...shares.keys()].sort((i, j) => shares[j] - shares[i]);
  const causes = [worst, ...rest].map((k) => diagnosis.causes[k]).find(({ length }) => length > 0);
  const isLarge = share > LARGE_ERROR;
  if (!isLarge && !causes) return [];
  const { equation, x, name } = solves[worst];
  const where = `${name ? `in ${name} ` : ''}near x = ${rough(x[measured[worst].node], 3)}`;
  const others = rest
    .filter((k) => shares[k] > LARGE_ERROR)
    .map((k) => `${solves[k].name} (${shares[k] > 1 ? 'over 100' : rough(100 * shares[k])}%)`);
  const sentences = [
    isLarge && (resonantTurningPoint(equation) ?? nearResonance(equation, measured[worst])),
    ...(causes ?? []).map(({ text }) => text),
    // A layer between the nodes may leave next to none at them.
    share > LARGE_ERROR / 20 &&
      `Measured against the adaptive solver, the error ${where} is ${shareOfSize(share, name)}.`,
    others.length > 0 && `It is also large in ${others.join(', ')}.`,
    advice(solves, measured, diagnosis),
  ];
  return [sentences.filter(Boolean).join(' ')];
}

function refusalWarning({ equation }: Solve, { code, message }: LayerfitError): string {
  // The advice in a refusal is about the tolerance, which is not the caller's to choose here.
  const reason = withoutAdvice(message);
  const isSensitive = code === 'singular' || code === 'ill-conditioned';
  const cause = isSensitive && resonantTurningPoint(equation);
  return `${NOT_MEASURED}, since the adaptive solver refuses this problem: ${reason}.${cause ? ` ${cause}` : ''}`;
}

/** `start` is the adaptive solution from which a nonlinear problem was iterated. */
export function judge(
  solves: readonly Solve[],
  solveAdaptively: ReferenceSolver,
  start?: SystemSolution,
): Judgement {
  const { x, method } = solves[0];
  const expected = (x.length - 1) ** -method.order;
  const first = start ?? attempt(() => referenceFor(solveAdaptively, expected));
  if (failed(first)) return { warnings: [refusalWarning(solves[0], first)] };
  const suspects = solves.flatMap((solve) => nodesNearPoles(solve));
  const [reference, measured] = measure(solves, first, solveAdaptively, suspects);
  const doubts = first.warnings.map((warning) => `In the adaptive reference solution, ${warning}.`);
  return { reference, measured, warnings: [...errorWarning(solves, measured), ...doubts] };
}
