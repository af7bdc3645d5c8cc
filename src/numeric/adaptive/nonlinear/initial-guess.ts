/** The curves from which a nonlinear problem starts. */
import { rule as working } from '../../../../generated/adaptive/working.js';
import type { EndCondition } from '../../equation.js';
import type { NumericSolution } from '../../solution.js';
import { Curve, type Mesh } from '../problem/piecewise-polynomial.js';
import { spacingAt } from '../problem/doubles.js';
import type { BoundProblem, SplitFunction } from '../problem/kernel.js';
import { subdivided } from '../mesh/refine.js';
import { meshThrough } from '../mesh/initial-mesh.js';

const GUESS_ACCURACY = 1e-5;
const MOST_GUESS_ELEMENTS = 400;

/** The value of y that meets a condition where y' is 0, by Newton's method. NaN if none is found. */
function levelAt(end: (y: number, dy: number) => EndCondition): number {
  for (let y of [0, 1, -1]) {
    for (let step = 0; step < 60 && Number.isFinite(y); step++) {
      const { value, equals } = end(y, 0);
      const next = equals / value;
      if (Math.abs(next - y) <= 1e-12 * Math.abs(y)) return next;
      y = next;
    }
  }
  return NaN;
}

/** The straight line between the values that the end conditions suggest, then bent ones. */
export function plainStarts({ from, to, left, right }: BoundProblem, mesh: Mesh): Curve[] {
  const [first, last] = [levelAt(left), levelAt(right)];
  const known = [first, last].filter(Number.isFinite);
  const [low, high] = [known[0] ?? 0, known[known.length - 1] ?? 0];
  const size = Math.max(Math.abs(low), Math.abs(high)) || 1;
  return [0, size, -size].map((bend) => {
    const shape: SplitFunction = (base, offset) => {
      const s = (base - from + offset) / (to - from);
      // An end that suggests no value is lifted with the middle.
      const bump = (Number.isFinite(first) ? 2 * s : 1) * (Number.isFinite(last) ? 2 - 2 * s : 1);
      return low + (high - low) * s + bend * bump;
    };
    return Curve.fit(shape, mesh, working.points);
  });
}

/** A guess as a curve, on a mesh fine enough to keep its shape. */
export function fittedGuess(guess: SplitFunction, start: Mesh): Curve {
  const degree = working.points;
  for (let mesh = start; ;) {
    const curve = Curve.fit(guess, mesh, degree);
    const allowed = GUESS_ACCURACY * curve.height();
    const finer = subdivided(mesh, (k, cuts) => {
      const [from, to] = [curve.mesh[k], curve.mesh[k + 1]];
      const isWide =
        to - from > Math.max(1e3 * spacingAt(from), 1e-14 * (start[start.length - 1] - start[0]));
      if (isWide && curve.mass(k, degree - 1, degree) > allowed) cuts.push(from / 2 + to / 2);
    });
    if (finer === mesh || finer.length > MOST_GUESS_ELEMENTS + start.length) return curve;
    mesh = finer;
  }
}

/** An earlier solution as a curve. Its own mesh shows where its layers are. */
export function fittedSolution({ x, at }: Pick<NumericSolution, 'x' | 'at'>, seeded: Mesh): Curve {
  const [from, to] = [seeded[0], seeded[seeded.length - 1]];
  const every = Math.ceil(x.length / MOST_GUESS_ELEMENTS);
  const points = [...seeded, ...x.filter((_, j) => j % every === 0)];
  const mesh = meshThrough(
    from,
    to,
    points.map((point, j) => ({
      x: point,
      leeway: j < seeded.length ? 0 : 8 * spacingAt(point),
      isCorner: false,
    })),
  );
  return Curve.fit((base, offset) => at(Math.min(base + offset, to)), mesh, working.points);
}
