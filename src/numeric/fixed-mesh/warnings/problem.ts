/** Faults that lie in the problem: resonance, and a shift too large for Taylor reduction. */
import type { LinearEquation } from '../../equation.js';
import { shareOfSize, rough } from '../../wording.js';
import { fallingZeros } from '../mesh/break-points.js';
import type { Flank } from '../mesh/layers.js';
import { checkOn, compare, gapTo, type Check } from './check/compare.js';
import { checkMesh } from './check/mesh.js';
import { ADAPTIVE_SOLVER } from './wording.js';

/** A change of a tenth from this relative change in b puts b within 0.1% of an eigenvalue. */
const NUDGE = 1e-4;
const RESONANT_CHANGE = 0.1;
/** The check solve moves -b/a' by about 1e-4, so it sees a resonance that is wider than these. */
const NEAR_WHOLE = 1e-3;
const HIGH_BARRIER = 9;
/** As a share of the solution's size. */
export const TAYLOR_ERROR = 0.02;
const TAYLOR_EFFORT = { least: 0, most: 1024 };

export function resonance(equation: LinearEquation, check: Check): string | undefined {
  if (!Number.isFinite(check.size) || !check.mesh.some((x) => equation.b(x) > 0)) return undefined;
  const nudged = checkOn({ ...equation, b: (x) => (1 + NUDGE) * equation.b(x) }, check.mesh);
  if (gapTo(check, check.mesh, nudged.at).share < RESONANT_CHANGE) return undefined;
  return (
    `The problem is near resonance: a change of ${100 * NUDGE}% in the coefficient of y changes ` +
    `the solution by over ${100 * RESONANT_CHANGE}%, and the scheme's error is magnified alike.`
  );
}

/**
 * Ackerberg-O'Malley resonance: where a falls through 0 with -b/a' a whole number, the solution
 * hangs on terms of size exp(-barrier). A scheme and the check can then agree and both be wrong.
 */
export function turningPointWarning(equation: LinearEquation): string | undefined {
  const { eps, a, b, from, to } = equation;
  for (const x of fallingZeros(equation)) {
    const room = Math.min(x - from, to - x);
    const slope = (a(x + NUDGE * room) - a(x - NUDGE * room)) / (2 * NUDGE * room);
    const [ratio, barrier] = [-b(x) / slope, (-slope * room * room) / (2 * eps)];
    const whole = Math.round(ratio);
    if (!(whole >= 0 && Math.abs(ratio - whole) < NEAR_WHOLE && barrier > HIGH_BARRIER)) continue;
    // With no term in y, the check solve is exact on constants and keeps the resonance.
    if (b(x) === 0 && b(x + room / Math.PI) === 0) continue;
    return (
      `The turning point at x = ${rough(x, 3)} has -b/a' = ${whole}, where the solution can depend on ` +
      "terms far smaller than any scheme's error (Ackerberg-O'Malley resonance). " +
      `Use ${ADAPTIVE_SOLVER}, which estimates its error.`
    );
  }
  return undefined;
}

export function taylorWarning(
  reduced: LinearEquation,
  written: LinearEquation,
  flanks: readonly Flank[],
): string | undefined {
  const shifts = written.shifted.map(({ by }) => by).filter((by) => by !== 0);
  if (shifts.length === 0) return undefined;
  const copies = shifts.flatMap((by) =>
    flanks
      .filter(({ width }) => Math.abs(by) > width)
      .map((flank) => ({ ...flank, x: flank.x - by })),
  );
  const kinks = shifts.map((by) => (by < 0 ? reduced.from : reduced.to) - by);
  const start = checkOn(written, checkMesh(reduced, [...flanks, ...copies], kinks));
  const { verdict, share, x } = compare(
    written,
    start,
    (check) => gapTo(check, check.mesh, checkOn(reduced, check.mesh).at),
    TAYLOR_ERROR,
    TAYLOR_EFFORT,
  );
  const longest = Math.max(...shifts.map(Math.abs));
  const scale = Math.min((reduced.to - reduced.from) / 8, ...flanks.map(({ width }) => width));
  if (verdict === 'within' || (verdict === 'unknown' && longest < scale / 4)) return undefined;
  const effect =
    verdict === 'beyond'
      ? `it moves y by ${shareOfSize(share)} near x = ${rough(x, 3)}`
      : `the solution changes over lengths of ${rough(scale, 3)}`;
  return (
    `The shift ${rough(longest, 3)} is too large for Taylor reduction: ${effect}. ` +
    `Use ${ADAPTIVE_SOLVER}, which takes shifts as written; so does shifts: exact, on a mesh whose steps divide them.`
  );
}
