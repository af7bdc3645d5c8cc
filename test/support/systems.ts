/** Small problems of each general kind, with solutions in closed form. */
import type { GeneralProblem } from '../../src/index.js';

/** u = exp(-x/eps) and theta = x^2 + u/2, since the layer of one drives the other. */
export const PAIR: GeneralProblem = {
  equations: ["eps^2*u'' - u = 0", "eps^2*theta'' - 2*theta + u/2 = 2*eps^2 - f(x)"],
  domain: [0, 1],
  parameters: { eps: 0.01 },
  functions: { 'f(x)': '2*x^2' },
  conditions: ['u(0) = 1', 'theta(0) = 1/2', 'u(1) = exp(-1/eps)', 'theta(1) = 1 + exp(-1/eps)/2'],
};

/** y = x^2*(1 - x)^2. */
export const BEAM: GeneralProblem = {
  equation: "y'''' = 24",
  domain: [0, 1],
  left: ['y = 0', "y' = 0"],
  right: ['y = 0', "y' = 0"],
};

/** y = sin(k*x)/k and lambda = k^2, for each whole k. */
export const STRING: GeneralProblem = {
  equation: "y'' + lambda*y = 0",
  domain: [0, 'pi'],
  find: { lambda: 1.2 },
  conditions: ['y(0) = 0', 'y(pi) = 0', "y'(0) = 1"],
  guess: 'sin(x)',
};

/** Bratu's problem as two equations. At k = 1, y(1/2) is 0.1405392 or 4.0914672. */
export const BRATU_PAIR: GeneralProblem = {
  equations: ["y' = v", "v' = -k*exp(y)"],
  domain: [0, 1],
  parameters: { k: 1 },
  conditions: ['y(0) = 0', 'y(1) = 0'],
};

/** y = 3*x - 1/2 at c = 1/2. */
export const MEAN: GeneralProblem = {
  equation: "y'' = 0",
  domain: [0, 1],
  parameters: { c: 0.5 },
  conditions: ['int(y(s), s, 0, 1) = 1', "y(c) + y'(c) = 4"],
};

export const DELAYED_PAIR: GeneralProblem = {
  equations: ["-eps*u'' + 3*u - v - u(x - delta) = 1", "-eps*v'' + 3*v - u - v(x - delta) = x"],
  domain: [0, 1],
  parameters: { eps: 0.01, delta: 0.5 },
  history: { u: '1 + x' },
  conditions: ['u(0) = 1', 'u(1) = 0', 'v(0) = 2', 'v(1) = 0'],
};

export const AWKWARD_UNKNOWNS = ['__proto__', 'x', 'slope', 'constructor', 'toJSON', 'at'];

/** Unknown k is 1 + k*t. */
export const AWKWARD_SYSTEM: GeneralProblem = {
  equations: AWKWARD_UNKNOWNS.map((name, k) => `${name}' = ${k}*class*start_0`),
  variable: 't',
  domain: [0, 1],
  parameters: { start_0: 2 },
  find: { class: 2 },
  conditions: [...AWKWARD_UNKNOWNS.map((name) => `${name}(0) = 1`), 'x(1) = 2'],
};
