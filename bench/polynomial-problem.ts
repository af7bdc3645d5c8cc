import type { Problem } from 'layerfit';

/** The problem of the three-point figures. */
export const POLYNOMIAL_PROBLEM: Problem = {
  equation: "eps*y'' + (1 + x + x^2)*y' - (1 + 2*x^2)*y = 1 + x - x^3",
  domain: [0, 1],
  parameters: { eps: 1e-3 },
  left: 'y = 1',
  right: 'y = 2',
};
