/**
 * Newton's homotopy. Any curves solve the problem once what they leave of each equation and condition is
 * taken off, and that is then put back by degrees. It turns up a wall's charge, or a source, from nothing.
 */
import { workArray } from '../../../linear/work-arrays.js';
import { readingOf } from '../../problem/equation.js';
import type { BoundProblem } from '../../problem/kernel.js';
import { Curve, type Curves } from '../../problem/piecewise-polynomial.js';
import { withAliases } from '../initial-guess.js';
import { tangentAt, type Tangent } from '../linearisation.js';
import type { Threshold } from '../thresholds.js';
import type { Path } from './arclength.js';

const LEVELS = [3, 7, 11, 15, 19, 23];

/** At each level, exp(-level) of the anchor's residual has been put back. */
export function homotopyFrom(problem: BoundProblem, anchor: Curves): Path {
  const { entries, conditions } = problem;
  const anchored = tangentAt(problem, anchor);
  const fields = workArray(
    (entries.length + problem.orders.length) * (anchored.state.length / problem.terms.length),
  );
  const unmet = conditions.map(({ readings }, c) => {
    const weights = anchored.conditions[c];
    return readings.reduce(
      (total, reading, r) =>
        reading.isTail ? total : total + weights[r] * readingOf(anchor, reading),
      -weights[readings.length],
    );
  });
  const tangentOn = (curves: Curves, level: number): Tangent => {
    const [tangent, share] = [tangentAt(problem, curves), -Math.expm1(-level)];
    return {
      ...tangent,
      about: undefined,
      conditions: tangent.conditions.map((weights, c) =>
        weights.map((weight, r) => (r < weights.length - 1 ? weight : weight + share * unmet[c])),
      ),
      sample(out, count, base, offsets) {
        tangent.sample(out, count, base, offsets);
        anchored.sample(fields, count, base, offsets);
        const sources = entries.length * count;
        entries.forEach(({ equation, term }, field) => {
          for (let i = 0; i < count; i++)
            fields[sources + equation * count + i] -=
              fields[field * count + i] * anchored.state[term * count + i];
        });
        for (let at = sources; at < sources + problem.orders.length * count; at++)
          out[at] -= share * fields[at];
      },
    };
  };
  return { tangentAt: tangentOn, anchor, levels: LEVELS, isFromAnchor: true };
}

/**
 * The start with one unknown level at a threshold. A solution that is near those curves sees a steep
 * step in that unknown as a wide one, which then narrows along the path.
 */
export function restingAt(
  problem: BoundProblem,
  start: Curves,
  { term, value }: Threshold,
): Curves {
  const { unknown } = problem.terms[term];
  const level = (curve: Curve, height: number): Curve =>
    Curve.fit(() => height, curve.mesh, curve.degree);
  const isItsFlux = (j: number): boolean =>
    (problem.fluxes ?? []).some(({ flux, of }) => flux === j && of === unknown);
  return withAliases(
    problem,
    start.map((curve, j) =>
      j === unknown ? level(curve, value) : isItsFlux(j) ? level(curve, 0) : curve,
    ),
  );
}
