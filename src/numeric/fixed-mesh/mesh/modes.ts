/** The solutions exp(lambda*x) of the equation with its coefficients frozen at a point. */
import type { LinearEquation } from '../../equation.js';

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
