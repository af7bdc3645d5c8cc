/** The solutions exp(lambda*x) of the equation with its coefficients frozen at a point. */
import type { LinearEquation, LinearSystem } from '../../equation.js';
import { balance } from '../../linear/balancing.js';
import { eigenvalues } from '../../linear/eigenvalues.js';

/** 1 towards larger x, -1 towards smaller. */
export type Direction = 1 | -1;

/** The fastest rate at which a frozen solution decays in this direction; negative if both grow. */
export function decayRate(equation: LinearEquation, x: number, direction: Direction): number {
  const drift = (direction * equation.a(x)) / (2 * equation.eps);
  const product = equation.b(x) / equation.eps;
  const discriminant = drift * drift - product;
  if (discriminant <= 0) return drift;
  const spread = Math.sqrt(discriminant);
  return drift >= 0 ? drift + spread : product / (drift - spread);
}

/** Radians per unit of x; 0 where the frozen solutions do not oscillate. */
export function frequency(equation: LinearEquation, x: number): number {
  const drift = equation.a(x) / (2 * equation.eps);
  return Math.sqrt(Math.max(0, equation.b(x) / equation.eps - drift * drift));
}

/**
 * The rates at which the frozen solutions of a whole system decay in this direction, slowest first.
 * Coupling moves them: the slowest may be far slower than any one equation says, and an equation
 * with no term in its own value may have layers only by way of the others.
 */
export function coupledDecayRates(system: LinearSystem, x: number, direction: Direction): number[] {
  const size = 2 * system.length;
  const length = system[0].to - system[0].from;
  // The first-order form in each y and y', on a domain of length 1.
  const matrix = new Float64Array(size * size);
  system.forEach(({ eps, a, b, shifted }, k) => {
    const [value, slope] = [2 * k, 2 * k + 1];
    const scale = -(length * length) / eps;
    matrix[value * size + slope] = 1;
    matrix[slope * size + slope] = (scale * a(x)) / length;
    matrix[slope * size + value] = scale * b(x);
    for (const { by, unknown, coefficient } of shifted)
      if (by === 0 && unknown !== undefined)
        matrix[slope * size + 2 * unknown] += scale * coefficient(x);
  });
  if (!matrix.every(Number.isFinite)) return [];
  balance(matrix, size);
  return eigenvalues(matrix, size)
    .map(({ re }) => (-direction * re) / length)
    .filter((rate) => rate > 0)
    .sort((p, q) => p - q);
}
