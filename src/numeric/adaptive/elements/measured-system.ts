import { rule as working } from '../../../../generated/adaptive/working.js';
import { unlessRefused } from '../../attempt.js';
import type { Equation } from '../problem/equation.js';
import type { Mesh } from '../problem/piecewise-polynomial.js';
import { System } from './system.js';

/** What `measure` makes of an equation's system on a mesh. Undefined if either is refused. */
export function ofSystem<Result>(
  equation: Equation,
  mesh: Mesh,
  measure: (system: System) => Result,
): Result | undefined {
  const system = unlessRefused(() => new System(equation, working, mesh));
  const result = system && unlessRefused(() => measure(system));
  system?.release();
  return result;
}
