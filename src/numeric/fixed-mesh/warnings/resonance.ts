/** Waves that the mesh cannot follow, and problems that magnify any error. */
import { solvePlainEquation } from '../../adaptive/plain-functions.js';
import { unlessRefused } from '../../attempt.js';
import { isCoupled, type LinearEquation } from '../../equation.js';
import { rough } from '../../wording.js';
import { fallingZeros } from '../mesh/break-points.js';
import { frequency } from '../mesh/modes.js';
import { ACCOUNTS_FOR, probedNodes, stepAt, type Cause, type Solve } from './method.js';
import { shareOf, type Measurement } from './nodal-error.js';
import { responseOf } from './step-response.js';

/** Radians gathered over the domain. */
const LARGE_PHASE_ERROR = 0.03;

export function waveCause(solve: Solve, measured: Measurement): Cause | undefined {
  const { equation } = solve;
  const { reference, size } = measured;
  const { from, to } = equation;
  const probes = probedNodes(solve);
  // Complex roots over less than a wavelength, as about a turning point, make no wave.
  const lasts = (x: number, rate: number): boolean =>
    [x - (2 * Math.PI) / rate, x + (2 * Math.PI) / rate].some(
      (other) => other >= from && other <= to && frequency(equation, other) > rate / 2,
    );
  const waves = probes
    .map((i) => ({ x: solve.x[i], h: stepAt(solve, i), rate: frequency(equation, solve.x[i]) }))
    .filter(({ x, rate }) => lasts(x, rate));
  const response = responseOf(solve);
  const phaseError = (finer: number): number =>
    waves.reduce((sum, { x, h, rate }) => {
      const miss = Math.abs(Math.acos(response.turn(x, h / finer)) - (rate * h) / finer);
      return sum + ((Number.isNaN(miss) ? rate : (miss * finer) / h) * (to - from)) / probes.length;
    }, 0);
  // An equation that allows waves may have none in its solution.
  const heights = waves.map(({ x, rate }) => {
    const d = Math.min(1 / rate, x - from, to - x);
    const bend = reference.at(x - d) - 2 * reference.at(x) + reference.at(x + d);
    return Math.abs(bend) / (rate * d) ** 2 / size;
  });
  const effect = phaseError(1) * Math.max(0, ...heights);
  if (!(effect > ACCOUNTS_FOR * Math.min(shareOf(measured), 1))) return undefined;
  const { x, h, rate } = waves.reduce((p, q) => (q.rate * q.h > p.rate * p.h ? q : p));
  return {
    text:
      `The solution oscillates too fast for the mesh: near x = ${rough(x, 3)} a wavelength has ` +
      `${rough((2 * Math.PI) / (rate * h), 3)} steps.`,
    persists: (finer) => phaseError(finer) > LARGE_PHASE_ERROR,
  };
}

/** A change of a tenth from this relative change in b puts b within 0.1% of an eigenvalue. */
const NUDGE = 1e-4;
const RESONANT_CHANGE = 0.1;

export function nearResonance(
  equation: LinearEquation,
  { reference, size }: Measurement,
): string | undefined {
  const { x, y } = reference;
  if (isCoupled(equation) || !x.some((point) => equation.b(point) > 0)) return undefined;
  const b = (point: number): number => (1 + NUDGE) * equation.b(point);
  const nudged = unlessRefused(() =>
    solvePlainEquation({ ...equation, b }, [], { tol: 1e-3, through: x }),
  );
  if (!nudged || x.every((point, i) => Math.abs(nudged.at(point) - y[i]) < RESONANT_CHANGE * size))
    return undefined;
  return (
    `The problem is near resonance: a change of ${100 * NUDGE}% in the coefficient of y changes ` +
    `the solution by over ${100 * RESONANT_CHANGE}%, and the scheme's error is magnified alike.`
  );
}

const NEAR_WHOLE = 1e-3;
const HIGH_BARRIER = 9;

/**
 * Ackerberg-O'Malley resonance: where a falls through 0 with -b/a' a whole number, the solution
 * hangs on terms of size exp(-barrier).
 */
export function resonantTurningPoint(equation: LinearEquation): string | undefined {
  if (isCoupled(equation)) return undefined;
  const { eps, a, b, from, to } = equation;
  for (const x of fallingZeros(equation)) {
    const room = Math.min(x - from, to - x);
    const slope = (a(x + NUDGE * room) - a(x - NUDGE * room)) / (2 * NUDGE * room);
    const [ratio, barrier] = [-b(x) / slope, (-slope * room * room) / (2 * eps)];
    const whole = Math.round(ratio);
    if (whole >= 0 && Math.abs(ratio - whole) < NEAR_WHOLE && barrier > HIGH_BARRIER)
      return (
        `The turning point at x = ${rough(x, 3)} has -b/a' = ${whole}, where the solution can depend on ` +
        "terms far smaller than any scheme's error (Ackerberg-O'Malley resonance)."
      );
  }
  return undefined;
}
