/** Systems of second-order equations that are coupled through values. */
export * from '../../reproduce/warnings/systems.js';

const FORMULAS = {
  u: ['sin(2*X) + exp(-X)', '2*cos(2*X) - exp(-X)', '-4*sin(2*X) + exp(-X)'],
  v: ['2 + cos(3*X)', '-3*sin(3*X)', '-9*cos(3*X)'],
};

/** The value, slope and second derivative of each unknown of a manufactured pair. */
export const TRUTH = {
  u: (x: number) => [
    Math.sin(2 * x) + Math.exp(-x),
    2 * Math.cos(2 * x) - Math.exp(-x),
    -4 * Math.sin(2 * x) + Math.exp(-x),
  ],
  v: (x: number) => [2 + Math.cos(3 * x), -3 * Math.sin(3 * x), -9 * Math.cos(3 * x)],
};

/** `text = the same with the true solution for u and v`. */
const metByTruth = (text: string) =>
  `${text} = ${text.replace(
    /\b([uv])\b('*)(?:\(([^)]*)\))?/g,
    (_, name, primes, point = 'x') =>
      `(${FORMULAS[name][primes.length].replaceAll('X', `(${point})`)})`,
  )}`;

const EXACT = { u: FORMULAS.u[0].replaceAll('X', 'x'), v: FORMULAS.v[0].replaceAll('X', 'x') };

/** A system whose solution is `TRUTH`, given the left sides of its equations and conditions. */
export const manufacturedPair = (operators: string[], left = ['u', 'v'], right = ['u', 'v']) => ({
  equations: operators.map(metByTruth),
  domain: [0, 1],
  parameters: { eps: 0.1 },
  left: left.map(metByTruth),
  right: right.map(metByTruth),
  exact: EXACT,
  guess: EXACT,
});

export const CONVECTIVE = [
  "eps*u'' + (1 + x + x^2)*u' - (2 + cos(x))*u + exp(x/2)*v",
  "-2*eps*v'' + (2 - x)*v' + 3*v - (1 + x)*u",
];

export const REACTIVE = ["eps*u'' - (2 + cos(x))*u + exp(x/2)*v", "-2*eps*v'' + 3*v - (1 + x)*u"];
