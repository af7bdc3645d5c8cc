/** The adaptive solver's judgement of a named scheme: the size of the error, its cause, a remedy. */
import type { LayerfitError } from '../../../../generator/errors.js';
import { attempt, failed } from '../../attempt.js';
import type { NumericSolution } from '../../solution.js';
import { rough, shareOfSize } from '../../wording.js';
import { advice } from './advice.js';
import { diagnose } from './diagnose.js';
import { LARGE_ERROR, type Solve } from './method.js';
import { measure, referenceFor, shareOf } from './nodal-error.js';
import type { Measurement, ReferenceSolver } from './nodal-error.js';
import { nearResonance, resonantTurningPoint } from './resonance.js';
import { nodesNearPoles } from './row-faults.js';

export interface Judgement {
  /** Undefined if the adaptive solver refuses the problem. */
  readonly measured?: Measurement;
  readonly warnings: readonly string[];
}

export const NOT_MEASURED = 'The error could not be measured';

function errorWarning(solve: Solve, measured: Measurement): string[] {
  const { equation, x } = solve;
  const diagnosis = diagnose(solve, measured);
  const share = shareOf(measured);
  const isLarge = share > LARGE_ERROR;
  if (!isLarge && diagnosis.causes.length === 0) return [];
  const where = `near x = ${rough(x[measured.node], 3)}`;
  const sentences = [
    isLarge && (resonantTurningPoint(equation) ?? nearResonance(equation, measured)),
    ...diagnosis.causes.map(({ text }) => text),
    // A layer between the nodes may leave next to none at them.
    share > LARGE_ERROR / 20 &&
      `Measured against the adaptive solver, the error ${where} is ${shareOfSize(share)}.`,
    advice(solve, diagnosis),
  ];
  return [sentences.filter(Boolean).join(' ')];
}

function refusalWarning({ equation }: Solve, { code, message }: LayerfitError): string {
  // The advice in a refusal is about the tolerance, which is not the caller's to choose here.
  const reason = message.replace(/\. Try a (looser )?tolerance.*/, '');
  const isSensitive = code === 'singular' || code === 'ill-conditioned';
  const cause = isSensitive && resonantTurningPoint(equation);
  return `${NOT_MEASURED}, since the adaptive solver refuses this problem: ${reason}.${cause ? ` ${cause}` : ''}`;
}

/** `start` is the adaptive solution from which a nonlinear problem was iterated. */
export function judge(
  solve: Solve,
  solveAdaptively: ReferenceSolver,
  start?: NumericSolution,
): Judgement {
  const expected = (solve.x.length - 1) ** -solve.method.order;
  const first = start ?? attempt(() => referenceFor(solveAdaptively, expected));
  if (failed(first)) return { warnings: [refusalWarning(solve, first)] };
  const measured = measure(solve, first, solveAdaptively, nodesNearPoles(solve));
  const doubts = first.warnings.map((warning) => `In the adaptive reference solution, ${warning}.`);
  return { measured, warnings: [...errorWarning(solve, measured), ...doubts] };
}
