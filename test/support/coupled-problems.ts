/** Systems of second-order equations that are coupled through values. */

const zeros = (...names: string[]) => names.flatMap((name) => [`${name}(0) = 0`, `${name}(1) = 0`]);

export const REACTION_PAIR = {
  equations: [
    "-eps*u'' + 2*(x + 1)^2*u - (1 + x^3)*v = 2*exp(x)",
    "-eps*v'' - 2*cos(pi*x/4)*u + 2.2*exp(1 - x)*v = 10*x + 1",
  ],
  domain: [0, 1],
  parameters: { eps: 0.01 },
  conditions: zeros('u', 'v'),
};

export const TWO_SCALES = {
  equations: [
    "-eps1*u'' - (1 + x)*u' + (2 + x)*u - v = exp(x)",
    "-eps*v'' - (2 + sin(3*x))*v' - (1 + x)*u + 3*v = 1 + cos(2*x)",
  ],
  domain: [0, 1],
  parameters: { eps: 0.01, eps1: 'eps/1000' },
  conditions: zeros('u', 'v'),
};

export const COUNTERFLOW = {
  equations: ["eps*u'' - u' - 3*(u - v) = 0", "eps*v'' + 2*v' + 3*(u - v) - v = -x"],
  domain: [0, 1],
  parameters: { eps: 0.01 },
  conditions: ['u(0) = 1', 'u(1) = 0', 'v(0) = 0', 'v(1) = 0.25'],
};

export const DELAYED_PAIR = {
  equations: [
    "-eps1*u'' + (5 + x)*u - 2*v - u(x - 1) = 1 + x",
    "-eps*v'' - u + (4 + sin(x))*v - x*v(x - 1) = exp(-x)",
  ],
  domain: [0, 2],
  parameters: { eps: 0.01, eps1: 'eps/1000' },
  history: { u: '1 + x', v: 'cos(x)' },
  conditions: ['u(0) = 1', 'u(2) = 0', 'v(0) = 1', 'v(2) = 1'],
};

/** The slow mode is twenty times wider than either equation says. */
export const TIGHT_PAIR = {
  equations: ["eps*u'' - 400*(u - v) - u = -1", "eps*v'' + 400*(u - v) - v = -x"],
  domain: [0, 1],
  parameters: { eps: 0.01 },
  conditions: ['u(0) = 1', 'u(1) = 0', 'v(0) = 2', 'v(1) = 0'],
};

/** Ekman's layer, which neither equation has alone. */
export const EKMAN = {
  equations: ["eps*u'' + v = 0", "eps*v'' - u = -1"],
  domain: [0, 1],
  parameters: { eps: 0.01 },
  conditions: zeros('u', 'v'),
};

/** Convection to the left and to the right by turns. */
export function chain(length: number) {
  const names = Array.from({ length }, (_, k) => `u${k + 1}`);
  const equations = names.map((u, k) => {
    const neighbours = [names[k - 1], names[k + 1]].filter(Boolean).join(' - ');
    return `-${k + 2}*eps*${u}'' ${k % 2 ? '-' : '+'} ${u}' + 3*${u} - ${neighbours} = ${k + 1} - 4*x`;
  });
  return { equations, domain: [0, 1], parameters: { eps: 0.01 }, conditions: zeros(...names) };
}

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
