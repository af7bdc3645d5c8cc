/** Linear elements, with Simpson's rule on each cell. A cell runs from x to x + d. */
import { chord, combined, coth, lowerTerms, nodal } from './equation.js';
import type { Equation, Row, UnequalRowFormula } from './equation.js';

const SIMPSON = [
  [0, 1 / 6],
  [1 / 2, 2 / 3],
  [1, 1 / 6],
];

const weakForm =
  (deltaOn: (equation: Equation, middle: number, h: number) => number): UnequalRowFormula =>
  (equation, x, hm, hp) => {
    const terms = [-hm, hp].flatMap((d) => {
      const [h, dv] = [Math.abs(d), -1 / d];
      const delta = deltaOn(equation, x + d / 2, h);
      return SIMPSON.map(([share, weight]): [number, Row] => {
        const [at, v] = [x + share * d, 1 - share];
        const y = combined([v, nodal(0)], [share, nodal(d)]);
        const integrand = combined(
          [-equation.eps * dv, chord(d)],
          [v - delta * equation.a(at) * dv, lowerTerms(equation, at, chord(d), y)],
        );
        return [weight * h, integrand];
      });
    });
    return combined(...terms);
  };

export const galerkin = weakForm(() => 0);

export const streamlineDiffusion = weakForm(({ eps, a }, middle, h) => {
  const z = (a(middle) * h) / (2 * eps);
  return (h / (2 * a(middle))) * (coth(z) - 1 / z);
});
