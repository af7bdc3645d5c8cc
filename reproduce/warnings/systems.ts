/** Systems of second-order equations that are coupled through values, each with the parameter eps. */
import type { GeneralProblem } from '../../src/index.js';

const zeros = (...names: string[]): string[] =>
  names.flatMap((name) => [`${name}(0) = 0`, `${name}(1) = 0`]);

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
export function chain(length: number): GeneralProblem {
  const names = Array.from({ length }, (_, k) => `u${k + 1}`);
  const equations = names.map((u, k) => {
    const neighbours = [names[k - 1], names[k + 1]].filter(Boolean).join(' - ');
    return `-${k + 2}*eps*${u}'' ${k % 2 ? '-' : '+'} ${u}' + 3*${u} - ${neighbours} = ${k + 1} - 4*x`;
  });
  return { equations, domain: [0, 1], parameters: { eps: 0.01 }, conditions: zeros(...names) };
}

const pair = (equations: string[], left: string[], right: string[]): GeneralProblem => ({
  equations,
  domain: [0, 1],
  parameters: { eps: 0.01 },
  left,
  right,
});

export const SYSTEMS: Readonly<Record<string, GeneralProblem>> = {
  'reaction pair': REACTION_PAIR,
  'two scales': TWO_SCALES,
  counterflow: COUNTERFLOW,
  'delayed pair': DELAYED_PAIR,
  'tight pair': TIGHT_PAIR,
  Ekman: EKMAN,
  'chain of four': chain(4),
  'unknowns of unlike sizes': pair(
    ["eps*u'' - 2*u + 1e6*v = 1e3", "v'' + v' - v + 1e-7*u = 0"],
    ['u = 0', 'v = 1e-3'],
    ["u' = 0", 'v = 0'],
  ),
  'nonlinear pair': pair(
    ["eps*u'' - u - u^3 + v = 0", "eps*v'' + (1 + u^2)*v' - v + u = x"],
    ['u = 1', "v - eps*v' = 1"],
    ['u = 0', 'v = 1'],
  ),
  'pair with small shifts': pair(
    ["eps*u'' + u' - u(x - eps/2) + v = 0", "eps*v'' - 2*v(x + eps/4) + u = x"],
    ['u = 1', 'v = 1'],
    ['u = 0', 'v = 1'],
  ),
};
