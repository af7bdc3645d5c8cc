/** A linear problem with no source gives 0, or fails, where its user is likely after an eigenfunction. */
import { LayerfitError } from '../../../generator/errors.js';
import { attempt, failed } from '../attempt.js';
import { distanceToResonance } from './accuracy/conditioning.js';
import type { Certified } from './accuracy/error-control.js';
import { ofSystem } from './elements/measured-system.js';
import type { System } from './elements/system.js';
import type { Seed } from './mesh/initial-mesh.js';
import type { Equation } from './problem/equation.js';

// A hand-picked eigenvalue is seldom further off than this share of the equation's terms.
const CLOSE = 0.1;

const ADVICE =
  'To find an eigenvalue and its eigenfunction, move that constant from "parameters" to "find", ' +
  'add a condition that fixes the size of the solution, and give a guess of its shape';

export function withResonanceAdvice(
  equation: Equation,
  seed: Seed,
  solve: () => Certified,
  warnings: string[],
): Certified {
  if (equation.conditions.some((weights) => weights[weights.length - 1] !== 0)) return solve();
  const result = attempt(solve);
  if (failed(result)) {
    const isHomogeneous = ({ source }: System): boolean => source.every((value) => value === 0);
    if (result.code !== 'singular' || !ofSystem(equation, seed.mesh, isHomogeneous)) throw result;
    throw new LayerfitError('singular', `${result.reason}. ${ADVICE}`);
  }
  const { curves } = result;
  const isZero = curves.every(({ coefficients }) => coefficients.every((value) => value === 0));
  if (isZero && (ofSystem(equation, curves[0].mesh, distanceToResonance) ?? 1) < CLOSE)
    warnings.push(
      `the solution is 0, since the problem has no source, but it is close to a resonance. ${ADVICE}`,
    );
  return result;
}
