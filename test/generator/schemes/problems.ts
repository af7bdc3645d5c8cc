/** Problems with variable coefficients whose solutions are known: sin(2t) and a layer at t = 0. */

export const SIDES = ['left', 'right'] as const;
export type Side = (typeof SIDES)[number];

export interface Known {
  problem: object;
  exact: (x: number, eps: number) => number;
}

/**
 * The layer is at x = 0 on either side, where doubles can tell its nodes apart at any eps. It holds
 * the factor exp(-rate*t), and a rate of 1 leaves b as small as eps at the layer.
 */
export function convection(side: Side, rate: 1 | 2 = 2): Known {
  const [t, sign] = side === 'left' ? ['x', 1] : ['(-x)', -1];
  const [a, b] = [
    `(1 + ${t} + ${t}^2)`,
    rate === 2 ? `(1 + 2*${t}^2 + 4*eps)` : `(${t}^2 - ${t} + eps)`,
  ];
  const ends = ['y = 1', `y = sin(2) + exp(-${rate} - 11/(6*eps))`];
  const [left, right] = side === 'left' ? ends : ends.reverse();
  return {
    problem: {
      equation: `eps*y'' + (${sign})*${a}*y' - ${b}*y = 2*${a}*cos(2*${t}) - (4*eps + ${b})*sin(2*${t})`,
      domain: side === 'left' ? [0, 1] : [-1, 0],
      parameters: { eps: 0.1 },
      left,
      right,
    },
    exact(x, eps) {
      const s = sign * x;
      return Math.sin(2 * s) + Math.exp(-rate * s - (s + s ** 2 / 2 + s ** 3 / 3) / eps);
    },
  };
}

const TWIN = 'exp(-x/sqrt(eps)) + exp(2*(x - 1)/sqrt(eps))';

/** No y' term, and a layer at each end. */
export const reaction: Known = {
  problem: {
    equation:
      "eps*y'' - (1 + x)^2*y = exp(-x/sqrt(eps)) + 4*exp(2*(x - 1)/sqrt(eps)) - 4*eps*sin(2*x)" +
      ` - (1 + x)^2*(sin(2*x) + ${TWIN})`,
    domain: [0, 1],
    parameters: { eps: 0.1 },
    left: `y = ${TWIN}`,
    right: `y = sin(2) + ${TWIN}`,
  },
  exact: (x, eps) =>
    Math.sin(2 * x) + Math.exp(-x / Math.sqrt(eps)) + Math.exp((2 * (x - 1)) / Math.sqrt(eps)),
};

/** A smooth solution, with a delay of half the domain. */
export const smoothDelay: Known = {
  problem: {
    equation:
      "eps*y'' - (3 + x^2)*y + (1 + x/2)*y(x - 1) = eps*(exp(-x) - 4*sin(2*x))" +
      ' - (3 + x^2)*(sin(2*x) + exp(-x)) + (1 + x/2)*(sin(2*x - 2) + exp(1 - x))',
    domain: [0, 2],
    parameters: { eps: 0.1 },
    left: 'y = sin(2*x) + exp(-x)',
    right: 'y = sin(4) + exp(-2)',
  },
  exact: (x) => Math.sin(2 * x) + Math.exp(-x),
};

/** Layers at 0, at 2 and on both sides of 1. Solved piece by piece, with y and y' matched at 1. */
export const layeredDelay: Known = {
  problem: {
    equation: "-eps*y'' + 5*y - y(x - 1) = 1",
    domain: [0, 2],
    parameters: { eps: 0.1 },
    left: 'y = 1',
    right: 'y = 2',
  },
  exact(x, eps) {
    const k = Math.sqrt(5 / eps);
    const q = Math.exp(-k);
    /** y on the two halves, in the distance t from the start of each, given y(1). */
    const halves = (middle: number) => {
      const modes = (start: number, end: number) =>
        [start - q * end, end - q * start].map((value) => value / (1 - q * q));
      const [A, B] = modes(1 - 2 / 5, middle - 2 / 5);
      const c = k / 10;
      const [C, D] = modes(middle - 7 / 25 - c * B * q, 2 - 7 / 25 - c * A * q);
      const [down, up] = [(t: number) => Math.exp(-k * t), (t: number) => Math.exp(k * (t - 1))];
      return {
        first: (t: number) => 2 / 5 + A * down(t) + B * up(t),
        second: (t: number) => 7 / 25 + (C + c * A * t) * down(t) + (D + c * B * (1 - t)) * up(t),
        kink: c * (A - B * q) + k * ((D + c * B) * q - C) - k * (B - A * q),
      };
    };
    const { first, second } = halves(halves(0).kink / (halves(0).kink - halves(1).kink));
    return x <= 1 ? first(x) : second(x - 1);
  },
};
