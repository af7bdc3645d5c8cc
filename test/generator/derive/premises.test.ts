/** Each primitive of the language, on schemes that are not built in, against what they must give. */
import { describe, expect, it } from 'vitest';
import { solve } from '../../../src/index.js';
import { CENTRAL, CURVATURE, declared, GALERKIN } from '../../support/derivation.js';
import { largestGap, nodalError } from '../../support/models.js';

const SMOOTH = { name: 'smooth', map: 't*(1 + t)/2' };

/** Constant coefficients, with the solution 1 + exp(r*x) for the root r of `rate`. */
function errorOnMode(scheme, eps: number, a: number, b: number, mesh?) {
  const root = (a + (a < 0 ? -1 : 1) * Math.sqrt(a * a - 4 * eps * b)) / (-2 * eps);
  const exact = (x) => 1 + Math.exp(root * (root < 0 ? x : x - 1));
  const problem = {
    equation: "eps*y'' + a*y' + b*y = b",
    parameters: { eps, a, b },
    domain: [0, 1],
    left: exact(0),
    right: exact(1),
  };
  return nodalError(solve(problem as any, { scheme, n: 16, mesh }), exact);
}

function measuredOrder(scheme, a: string, mesh?) {
  const problem = {
    equation: `y''/2 + ${a}*y' - (2 + x)*y = 3*${a}*cos(3*x) - (13/2 + x)*sin(3*x)`,
    domain: [0, 1],
    left: 0,
    right: 'y = sin(3)',
  };
  const [coarse, fine] = [32, 64].map((n) =>
    nodalError(solve(problem as any, { scheme, n, mesh }), (x) => Math.sin(3 * x)),
  );
  return Math.log2(coarse / fine);
}

const THINNESS = [1e4, 1, 0.03, 1e-4, 1e-12];

describe('is exact at the nodes for constant coefficients', () => {
  const CONVECTION = [
    [1, 0],
    [-1, 0],
  ];
  const REACTION = [[0, -1]];
  it.each([
    [
      `weak: {form: "-eps*y'*v' + (a*y' + b*y - f)*(v - tau*a*v')", quadrature: midpoint}\nfit: {factor: tau, exact-on: exp(-a*x/eps)}`,
      CONVECTION,
    ],
    [
      `row: piecewise(eps, abs(a)*h < eps/10^9, s*eps)*D2(y) + a*D1(y) + b*y = f\nfit: {factor: s, exact-on: exp(-a*x/eps)}`,
      CONVECTION,
    ],
    [
      `row: jump(w') = 0\ncell: {equation: "eps*w'' + a[0]*w' + b[0]*w = f[0]"}\nsteps: unequal`,
      [
        [1, -2],
        [-1, -2],
        [0, -1],
      ],
    ],
    [
      `row: jump(w') = 0\ncell: {equation: eps*w'' + a*w' + b*w = f}`,
      [
        [1, -2],
        [-1, -2],
        [1, 0],
        [0, -1],
      ],
    ],
    [
      `row: J[1/2] = J[-1/2]\ncell: {equation: eps*w'' + b*w = f}\nlocal: {"J[j]": eps*w'}\nwithout: [a]\nsteps: unequal`,
      REACTION,
    ],
    [`row: jump(eps*w' + a*w)/h + (b - a')*y = f\ncell: {basis: [1, exp(-a*x/eps)]}`, CONVECTION],
    [
      `weak: {form: "${GALERKIN}", interpolation: [1/2], test: {equation: eps*v'' - a*v' = 0}}`,
      CONVECTION,
    ],
    [
      `row: D2(y) = p*(M[-1] + M[1]) + q*M[0]\n${CURVATURE}\nfit: {factor: [p, q], exact-on: [x^2, cosh(k*x)]}\nwithout: [a]`,
      REACTION,
    ],
    [
      `row: spline(y) = spline(M)\nspline: {basis: [1, x, sinh(k*x), cosh(k*x)]}\n${CURVATURE}\nwithout: [a]\nsteps: unequal`,
      REACTION,
    ],
    [`row: s*${CENTRAL}\nfit: {factor: s, exact-on: exp(-a*x/eps)}\nsteps: unequal`, CONVECTION],
  ])('%s', (text, coefficients) => {
    const { scheme } = declared(text);
    expect(scheme.warnings).toBeUndefined();
    for (const mesh of scheme.unequalRow ? [undefined, SMOOTH] : [undefined])
      for (const [a, b] of coefficients)
        for (const eps of THINNESS)
          expect(errorOnMode(scheme, eps, a, b, mesh)).toBeLessThan(1e-11);
  });
});

it.each([
  ['equal', "y'' + 4*y' + 4*y = 4", (x) => 1 + (1 + x) * Math.exp(-2 * x)],
  ['complex', "y'' + 4*y' + 404*y = 404", (x) => 1 + Math.sin(20 * x + 1) * Math.exp(-2 * x)],
])('a cell function and a fit take %s roots', (_, equation, exact) => {
  const problem = { equation, domain: [0, 1], left: exact(0), right: exact(1) };
  const cells = declared(`row: jump(w') = 0\ncell: {equation: eps*w'' + a*w' + b*w = f}`).scheme;
  for (const scheme of [cells, 'fitted-two-roots'])
    expect(nodalError(solve(problem as any, { scheme, n: 16 }), exact)).toBeLessThan(1e-13);
});

it.each([
  [
    "cell: {equation: eps*w'' + b*w = f}\nwithout: [a]",
    "y'' + 400*y = 400",
    (x) => 1 + Math.sin(20 * x + 1),
  ],
  ["cell: {equation: eps*w'' + a*w' + b*w = f}", "y'' = 2", (x) => x * x],
])('%s is exact on %s', (cell, equation, exact) => {
  const { scheme } = declared(`row: jump(w') = 0\n${cell}`);
  const problem = { equation, domain: [0, 1], left: exact(0), right: exact(1) };
  for (const n of [5, 64])
    expect(nodalError(solve(problem as any, { scheme, n }), exact)).toBeLessThan(1e-12);
});

it.each([
  'min(1, abs(a)*h/(6*eps))*abs(a)*h/2',
  'max(0, 1 - 2*eps/(abs(a)*h))*abs(a)*h/2',
  'abs(a)*h/2 + eps*(max(0, (1 - abs(a)*h/(10*eps))^5) - 1)',
  'eps*log(1 + (a*h/eps)^2)',
])('proves order 2 for the viscosity %s', (viscosity) => {
  const { scheme } = declared(
    `row: (eps + nu)*D2(y) + a*D1(y) + b*y = f\nlocal: {nu: "${viscosity}"}`,
  );
  expect(scheme.order).toBe(2);
  expect(measuredOrder(scheme, '(1 + x)')).toBeCloseTo(2, 1);
});

describe('on unequal steps', () => {
  it('a changed fit must ask for them, as files that extend ilin never had to', () => {
    const { scheme } = declared(
      'extends: ilin\nfit: {exact-on: exp(-x*sqrt(-b/eps))}\nrow: sigma*eps*(y[-1] - 2*y + y[1])/h^2 + a*D1(y) + b*y = f',
    );
    expect([scheme.order, scheme.unequalRow]).toEqual([2, undefined]);
  });

  it.each([
    ['extends: stable-fourth-order', '(1 + x)'],
    ['extends: trigonometric-spline', '(1 + x)'],
    [`row: D2(y) = p*M[-1] + q*M[0] + r*M[1]\n${CURVATURE}\ncancel: [p, q, r]\nwithout: [a]`, '0'],
  ])('%s keeps its order', (text, a) => {
    const { scheme, findings } = declared(`${text}\nsteps: unequal`);
    expect(findings![0]).toMatch(/order 3 for any ratio of the steps, and 4 where they vary/);
    const jumping = { name: 'jumping', map: 'piecewise(t/2, t <= 1/2, (3*t - 1)/2)' };
    for (const mesh of [SMOOTH, jumping])
      expect(measuredOrder(scheme, a, mesh)).toBeGreaterThan(3.8);
  });
});

it('integrates a weak form exactly, which is what a rule of enough points does', () => {
  const problem = { equation: "y''/9 + (1 + x)*y' - x*y = 2*x", domain: [0, 1], left: 1, right: 0 };
  const [exact, ruled] = ['interpolation: [0, 1]', 'quadrature: simpson'].map((entry) => {
    const { scheme } = declared(`weak: {form: "${GALERKIN}", ${entry}}`);
    return solve(problem as any, { scheme, n: 8 }).y;
  });
  expect(largestGap(exact, ruled)).toBeLessThan(1e-14);
});

describe('a row that switches', () => {
  const problem = { equation: "y''/50 + (2 - 4*x)*y' - y = 1", domain: [0, 1], left: 1, right: 0 };
  const nodes = (scheme) => solve(problem as any, { scheme, n: 16 }).y;

  it('takes each piece where its condition holds', () => {
    const slopes = 'piecewise(a, a > 0, 0)*D1(y, 0, 1) + piecewise(a, a < 0, 0)*D1(y, -1, 0)';
    const { scheme } = declared(`row: eps*D2(y) + ${slopes} + b*y = f\nclaims: {order: 1}`);
    expect(largestGap(nodes(scheme), nodes('upwind'))).toBeLessThan(1e-14);
  });

  it('has the order of the piece that holds for short steps', () => {
    const row = (test) => `row: eps*D2(y) + a*piecewise(D1(y), ${test}, D1(y, 0, 1)) + b*y = f`;
    const orders = ['abs(a)*h/eps < 2', 'h > eps', 'b < 0', '-1 < h < 1'].map(
      (test) => declared(row(test)).scheme.order,
    );
    expect(orders).toEqual([2, 1, 1, 2]);
  });

  it('counts a piece that holds just for equations with no a', () => {
    const row = (slope, value) => `row: eps*D2(y) + a*${slope} + b*${value} = f`;
    const choice = (then, otherwise) => `piecewise(${then}, abs(a) > 0, ${otherwise})`;
    const { scheme } = declared(row('D1(y)', choice('y', 'y[1]')));
    expect([scheme.order, Math.round(measuredOrder(scheme, '0'))]).toEqual([1, 1]);
    expect(declared(row(choice('D1(y)', 'D1(y, 0, 1)'), 'y')).scheme.order).toBe(2);
  });

  it('sees the fine part in a nonlinear problem and with shifts as written', () => {
    const ends = { domain: [0, 1], left: 1, right: 2 };
    const run = (equation) =>
      solve({ equation, ...ends } as any, {
        scheme: 'hybrid',
        mesh: 'shishkin',
        n: 64,
        shifts: 'exact',
      });
    const plain = run("1e-6*y'' + y' - y = 0");
    for (const term of ['1e-12*y^2', '1e-12*y(x - 2)'])
      expect(largestGap(run(`1e-6*y'' + y' - y + ${term} = 0`).y, plain.y)).toBeLessThan(1e-9);
  });
});

describe('extrapolation', () => {
  it.each([
    ['extends: central\nextrapolate: true', 4],
    ['extends: upwind\nextrapolate: true', 2],
    ['extends: central\nextrapolate: 1', 2],
    ['collocation: {nodes: [0, 2/3]}\nextrapolate: true', 4],
    ['collocation: {gauss: 1}\nextrapolate: true', 4],
  ])('of %s has the order %i that is derived', (text, order) => {
    const { scheme } = declared(text);
    expect(scheme.order).toBe(order);
    expect(Math.abs(measuredOrder(scheme, '(1 + x)') - order)).toBeLessThan(0.2);
  });
});
