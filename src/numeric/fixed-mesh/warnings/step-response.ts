/** What one step of a method does to a layer and to a wave, read off its row or its tableau. */
import { intervalSolver, type CollocationRule } from '../collocation/interval.js';
import type { LinearEquation, RowAt } from '../../equation.js';
import { decayRate, frequency, type Direction } from '../mesh/modes.js';
import { fineNear, type Solve } from './method.js';

export interface Response {
  /** The factor by which a step h at x multiplies a layer that decays in `direction`. */
  decay(x: number, direction: Direction, h: number): number;
  /** The cosine of the angle by which a step h at x advances a wave. */
  turn(x: number, h: number): number;
}

/** The row as ahead*r^2 - middle*r + behind = 0, for y[k] = r^k. */
export function rowResponse(rowAt: RowAt): Response {
  function recurrence(x: number, direction: Direction, h: number): [number, number, number] {
    const { diffusion, convection, reaction } = rowAt(x, h, h);
    const skew = (direction * convection * h) / 2;
    return [diffusion + skew, 2 * diffusion - reaction * h * h, diffusion - skew];
  }
  return {
    decay(x, direction, h) {
      const [ahead, middle, behind] = recurrence(x, direction, h);
      const discriminant = middle * middle - 4 * ahead * behind;
      if (discriminant < 0) return Math.sqrt(behind / ahead);
      return (2 * behind) / (middle + (middle < 0 ? -1 : 1) * Math.sqrt(discriminant));
    },
    turn(x, h) {
      const [ahead, middle, behind] = recurrence(x, 1, h);
      return (Math.sign(ahead) * middle) / (2 * Math.sqrt(ahead * behind));
    },
  };
}

function collocationResponse(equation: LinearEquation, rule: CollocationRule): Response {
  /** The matrix that takes (y, y') across a unit interval of y'' + a*y' + b*y = 0. */
  function transfer(a: number, b: number): (row: number, column: number) => number {
    const interval = intervalSolver({ eps: 1, a: () => a, b: () => b, f: () => 0 }, rule, 1);
    interval.solve(0, 1);
    return (row, column) => interval.entry(interval.points.length - 1, row, column);
  }
  return {
    decay: (x, direction, h) =>
      transfer(direction * h * decayRate(equation, x, direction), 0)(1, 1) ** direction,
    turn: (x, h) => transfer(0, (h * frequency(equation, x)) ** 2)(0, 0),
  };
}

export function responseOf(solve: Solve): Response {
  const { equation, method } = solve;
  const { rowAt, tableau } = method;
  if (rowAt) return rowResponse((x, before, after) => rowAt(x, before, after, fineNear(solve, x)));
  if (tableau) return collocationResponse(equation, tableau);
  throw new TypeError('A method has a row or a tableau.');
}
