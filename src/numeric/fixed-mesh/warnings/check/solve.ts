/** A rough solve by a method of its own, against which a scheme's answer is checked. */
import type { Coefficient, LinearEquation } from '../../../equation.js';
import { frozenSolver } from './frozen.js';
import { shiftedMeans } from './shifted.js';

/** A term with a shift below this share of the domain is close to the same term unshifted. */
const SHORT_SHIFT = 1 / 16;
const MOST_ITERATIONS = 40;
const RESIDUAL = 1e-6;

function dot(u: readonly number[], v: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < u.length; i++) sum += u[i] * v[i];
  return sum;
}

function addMultiple(u: number[], factor: number, v: readonly number[]): void {
  for (let i = 0; i < u.length; i++) u[i] += factor * v[i];
}

/** Solves y + coupling(y) = target by conjugate residuals; all NaN if that does not converge. */
function solveCoupled(coupling: (y: number[]) => number[], target: number[]): number[] {
  const [y, residual] = [target.map(() => 0), [...target]];
  const searched: { step: number[]; image: number[]; square: number }[] = [];
  while (!(dot(residual, residual) <= RESIDUAL ** 2 * dot(target, target))) {
    if (searched.length === MOST_ITERATIONS) return y.fill(NaN);
    const [step, image] = [[...residual], coupling(residual)];
    addMultiple(image, 1, step);
    for (const earlier of searched) {
      const overlap = dot(image, earlier.image) / earlier.square;
      addMultiple(image, -overlap, earlier.image);
      addMultiple(step, -overlap, earlier.step);
    }
    const square = dot(image, image);
    const length = dot(residual, image) / square;
    addMultiple(y, length, step);
    addMultiple(residual, -length, image);
    searched.push({ step, image, square });
  }
  return y;
}

/** The values on the mesh. They are not finite where the method fails. */
export function checkSolve(equation: LinearEquation, mesh: readonly number[]): number[] {
  const { a, b, f, from, to, shifted } = equation;
  const source = mesh.slice(1).map((x, i) => f((mesh[i] + x) / 2));
  if (shifted.length === 0) return frozenSolver(equation, mesh)(source, 1);

  // A term with a short shift joins a or b, and only what the shift changes is iterated on.
  const short = shifted.filter(({ by }) => Math.abs(by) < SHORT_SHIFT * (to - from));
  const joined = (own: Coefficient, order: number): Coefficient => {
    const terms = short.filter(({ derivative }) => derivative === order);
    return (x) => terms.reduce((sum, { coefficient }) => sum + coefficient(x), own(x));
  };
  const takenBack = short.map(({ derivative, coefficient }) => ({
    by: 0,
    derivative,
    coefficient: (x: number) => -coefficient(x),
  }));
  const solve = frozenSolver({ ...equation, a: joined(a, 1), b: joined(b, 0) }, mesh);
  const means = shiftedMeans(equation, [...shifted, ...takenBack], mesh);
  addMultiple(source, -1, means.known);
  return solveCoupled((y) => solve(means.of(y), 0), solve(source, 1));
}
