import { compile, type Problem, type SolveOptions } from '../../src/index.js';

export const truth = (x: number) => Math.sin(2 * x) + Math.exp(-x);
export const truthSlope = (x: number) => 2 * Math.cos(2 * x) - Math.exp(-x);

const FORMULAS = ['sin(2*X) + exp(-X)', '2*cos(2*X) - exp(-X)', '-4*sin(2*X) + exp(-X)'];

/** `text = the same with the true solution for y`. */
const metByTruth = (text: string) =>
  `${text} = ${text.replace(
    /y('*)(?:\(([^)]*)\))?/g,
    (_, primes, point = 'x') => `(${FORMULAS[primes.length].replaceAll('X', `(${point})`)})`,
  )}`;

/** A problem whose solution is `truth`, given the left sides of its equation and conditions. */
export const manufactured = (operator: string, left = 'y', right = 'y'): Problem => ({
  equation: metByTruth(operator),
  domain: [0, 1],
  parameters: { eps: 0.1 },
  left: metByTruth(left),
  right: metByTruth(right),
});

export const VARIABLE = "eps*y'' + (1 + x + x^2)*y' - (2 + cos(x))*y";

export function largestError(
  { x, y }: { x: Float64Array; y: Float64Array },
  exact: (x: number) => number = truth,
) {
  return y.reduce((largest, value, i) => Math.max(largest, Math.abs(value - exact(x[i]))), 0);
}

/** The order seen between n and 2n intervals. */
export function observedOrder(problem: Problem, options: SolveOptions, n = 64) {
  const model = compile(problem);
  const [coarse, fine] = [n, 2 * n].map((count) =>
    largestError(model.solve({ ...options, n: count })),
  );
  return Math.log2(coarse / fine);
}

export const failure = (code: string, message: RegExp) => ({
  name: 'LayerfitError',
  code,
  message: { asymmetricMatch: (text: string) => message.test(text) },
});
