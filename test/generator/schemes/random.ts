/** Seeded equations, each both as plain functions and as a problem that the library reads. */
import fc from 'fast-check';
import type { DelayEquation } from '../../reference/large-delay.js';

/** fast-check's own doubles crowd around 0; these are spread evenly. */
export const between = (low: number, high: number) =>
  fc.noBias(fc.integer({ min: 0, max: 1e9 })).map((k) => low + ((high - low) * k) / 1e9);

const eitherSign = (low: number, high: number) =>
  fc.tuple(between(low, high), fc.boolean()).map(([size, flip]) => (flip ? -size : size));

/** |a| stays above 0.4 and b below -0.4, so that the plain formulas meet no 0/0. */
export const draws = fc.record({
  eps: between(-2, 0).map((power) => 10 ** power),
  a0: eitherSign(1, 3),
  a1: between(-0.6, 0.6),
  b0: between(-4, -1),
  b1: between(-0.6, 0.6),
  f0: between(-2, 2),
  f1: between(-2, 2),
  w: between(1, 4),
  p: between(-2, 2),
  q: between(-2, 2),
});

export type Draw = typeof draws extends fc.Arbitrary<infer T> ? T : never;

const [B, F] = ['(b0 + b1*cos(w*x + 1))', 'f0*exp(x/2) + f1*sin(w*x)'];
const parameters = { eps: 1, b0: -1, b1: 0, f0: 0, f1: 0, w: 1, p: 0, q: 0, a0: 1, a1: 0 };

export const CONVECTION = {
  equation: `eps*y'' + (a0 + a1*sin(w*x))*y' + ${B}*y = ${F}`,
  domain: [-0.25, 1],
  parameters,
  left: 'y = p',
  right: 'y = q',
};

export const REACTION = { ...CONVECTION, equation: `eps*y'' + ${B}*y = ${F}` };

export const DELAY = {
  equation: `eps*y'' + ${B}*y + (a0 + a1*x)/12*y(x - 1) = ${F}`,
  domain: [0, 2],
  parameters,
  left: 'y = p*cos(x)',
  right: 'y = q',
};

const hasDelay = (id: string) => id.includes('large-delay');

/** The kind of problem that a scheme is for. */
export const problemFor = (id: string) =>
  hasDelay(id) ? DELAY : id === 'numerov' ? REACTION : CONVECTION;

export function plainEquation(draw: Draw, problem = CONVECTION): DelayEquation {
  const { eps, b0, b1, f0, f1, w, p, q } = draw;
  const [a0, a1] = problem === CONVECTION ? [draw.a0, draw.a1] : [0, 0];
  const { sin, cos, exp } = Math;
  const [from, to] = problem.domain;
  return {
    ...{ eps, from, to, left: p, right: q },
    a: (x) => a0 + a1 * sin(w * x),
    da: (x) => a1 * w * cos(w * x),
    d2a: (x) => -a1 * w * w * sin(w * x),
    d3a: (x) => -a1 * w ** 3 * cos(w * x),
    d4a: (x) => a1 * w ** 4 * sin(w * x),
    b: (x) => b0 + b1 * cos(w * x + 1),
    db: (x) => -b1 * w * sin(w * x + 1),
    d2b: (x) => -b1 * w * w * cos(w * x + 1),
    d3b: (x) => b1 * w ** 3 * sin(w * x + 1),
    d4b: (x) => b1 * w ** 4 * cos(w * x + 1),
    f: (x) => f0 * exp(x / 2) + f1 * sin(w * x),
    df: (x) => (f0 / 2) * exp(x / 2) + f1 * w * cos(w * x),
    d2f: (x) => (f0 / 4) * exp(x / 2) - f1 * w * w * sin(w * x),
    d3f: (x) => (f0 / 8) * exp(x / 2) - f1 * w ** 3 * cos(w * x),
    d4f: (x) => (f0 / 16) * exp(x / 2) + f1 * w ** 4 * sin(w * x),
    c: (x) => (draw.a0 + draw.a1 * x) / 12,
    delay: 1,
    history: (x) => p * cos(x),
  };
}
