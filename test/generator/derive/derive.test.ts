import { describe, expect, it } from 'vitest';
import { withinSeconds } from '../../../generator/derive/time-limit.js';
import { printText } from '../../../generator/language/expression/print-text.js';
import { builtin, CENTRAL, declared, failure, shows } from '../../support/derivation.js';

describe('what the premises give', () => {
  it('eliminates derivatives through the equation, and finds the coth form and its pole', () => {
    const derivation = builtin('fitted-fourth-order');
    expect(
      shows(derivation, 'Higher derivatives', "y'''", "(f' - a*y'' - (a' + b)*y' - b'*y)/eps"),
    ).toBe(true);
    expect(
      shows(derivation, 'The fitting factor', 'sigma', '(z*coth(z) - 2*z^2/3)/(1 - z^2/3)'),
    ).toBe(true);
    expect(shows(derivation, 'Limits of the factor', 'sigma', '1 - z^4/45')).toBe(true);
    expect(derivation.scheme.poles.map(({ at }) => at / Math.sqrt(3))).toEqual([
      expect.closeTo(1, 8),
      expect.closeTo(-1, 8),
    ]);
  });

  it('derives a spline relation, its limit, and the weights that cancel its errors', () => {
    const derivation = builtin('trigonometric-spline');
    expect(shows(derivation, 'The spline relation', 'w_p', '(k*h/sin(k*h) - 1)/(k*h)^2')).toBe(
      true,
    );
    expect(shows(derivation, 'The weights of the spline', 'w_p', '1/6')).toBe(true);
    expect(shows(derivation, 'The weights of the spline', 'w_c', '2/3')).toBe(true);
    const { options, consistency } = derivation.scheme;
    expect(options.map((option) => printText(option.default!))).toEqual([
      '1/12',
      '5/12',
      '-1/(20*eps)',
    ]);
    expect(consistency.map((e) => printText(e))).toEqual(['1 - 2*alpha - 2*beta']);
  });

  it('credits each package with its steps', () => {
    const workers = Object.fromEntries(
      builtin('fitted-fourth-order').steps.map((s) => [s.title, s.by]),
    );
    expect(workers).toMatchObject({
      Differences: 'mathjs',
      'The differentiated equation': 'mathjs',
      'The fitting factor': 'nerdamer',
      'The row': 'nerdamer',
      'Truncation error': 'layerfit',
    });
  });
});

describe('the order', () => {
  it.each([
    [2, 'row: eps*(y[-1] - 2*y[0] + y[1]) + a[i]*h*(y[i+1] - y[i-1])/2 + h^2*b*y[0] = h^2*f'],
    [1, 'row: eps*D2(y) + a[1/2]*D1(y, 0, 1) + b[1/2]*(y[0] + y[1])/2 = f[1/2]'],
    [
      2,
      'row: eps/(1 + abs(a)*h/(2*eps))*D2(y) + max(a,0)*D1(y,0,1) + min(a,0)*D1(y,-1,0) + b*y = f',
    ],
    [2, 'row: sqrt(eps^2 + a^2*h^2/4)*D2(y) + a*D1(y) + b*y = f'],
    [4, 'collocation: {nodes: [0, 1/2, 1]}'],
    [6, 'collocation: {gauss: 3}'],
  ])('is %i for %s', (order, text) => {
    expect(declared(text).scheme.order).toBe(order);
  });

  it('is proved for variable coefficients, where constant ones would show 4', () => {
    const error = failure(() =>
      declared('extends: pade-fourth-order\nproduct-rule: false\nclaims: {order: 4}'),
    );
    expect(error.code).toBe('false-claim');
    expect(error.message).toMatch(/order is 2: the truncation error starts with -h\^2.*a'/);
  });

  it('is 0, with a defect, for a row that is not consistent', () => {
    expect(declared(`row: 2*${CENTRAL}`).scheme).toMatchObject({
      order: 0,
      defect: expect.stringContaining("starts with eps*y''"),
    });
  });

  it('is checked on unequal steps too', () => {
    const error = failure(() =>
      declared('row: eps*(y[-1] - 2*y + y[1])/h^2 + a*D1(y) + b*y = f\nsteps: unequal'),
    );
    expect(error.message).toMatch(/^steps: the row is not consistent on steps h and r\*h/);
  });
});

const FIT = (layer: string) => `fit: {factor: sigma, exact-on: "${layer}"}`;

it.each([
  [`row: ${CENTRAL}\nclaims: {order: 1}`, /^claims.order: order 1 is claimed, but the order is 2/],
  ['collocation: {equal: 7}\nclaims: {order: 7}', /^claims.order: .* the order is 8/],
  [`row: ${CENTRAL} + y^2`, /^row: the row must be linear/],
  [`row: ${CENTRAL} + sin(y)`, /^row: the row must be linear/],
  [`row: ${CENTRAL} + h`, /^row: the term -h holds neither y nor f/],
  [`row: ${CENTRAL} + y[2]`, /^row: an offset is a simple fraction from -1 to 1/],
  [`row: ${CENTRAL} + h*y'''`, /^row: y''' is left in the row; add it to "eliminate"/],
  [`row: ${CENTRAL} + h*y[1/2]`, /^row: y\[1\/2\] is used, but "local" does not define it/],
  [`row: ${CENTRAL} + h*D2(D1(y))`, /^row: a difference of a difference/],
  [`row: ${CENTRAL}*exp(1/h)`, /^row: exp\(1\/h\) has no power series/],
  [`row: ${CENTRAL}/(h - h)`, /^row: this divides by zero/],
  [`row: ${CENTRAL}\neliminate: [y']`, /^eliminate.0: expected y with 2 to 6 primes/],
  [`row: ${CENTRAL} + P\nlocal: {P: Q, Q: P}`, /^local.P: P drops out/],
  [`row: ${CENTRAL}\noptions: {theta: 1}`, /^options.theta: the row does not depend on theta/],
  [`row: ${CENTRAL}\noptions: {eps: 1}`, /^options.eps: eps has a meaning of its own/],
  [`row: ${CENTRAL}\n${FIT('exp(-a*x/eps)')}`, /^fit.factor: sigma is not in the row/],
  [
    `row: sigma^2*${CENTRAL}\n${FIT('exp(-a*x/eps)')}`,
    /^fit: the equation for sigma is not linear/,
  ],
  [
    `row: sigma*${CENTRAL}\n${FIT('exp(-a*x^2/eps)')}`,
    /^fit.exact-on: the argument of exp must be linear/,
  ],
  [`row: sigma*${CENTRAL}\n${FIT('exp(-x/eps)')}`, /^fit.exact-on: this would make sigma 0/],
  [`row: sigma*${CENTRAL}\n${FIT('cosh(a*x/eps)')}`, /^fit.exact-on: .*sigma/],
  [
    'row: spline(y) = spline(f)\nspline: {basis: [1, x, 2*x, x^2]}',
    /^spline.basis: these functions cannot match/,
  ],
  ['extends: ilim', /^extends: unknown scheme "ilim"; did you mean "ilin"/],
  ['summary: nothing', /^a scheme needs the key "row"/],
])('refuses %s', (text, message) => {
  expect(failure(() => declared(text))).toMatchObject({
    exitCode: 2,
    message: expect.stringMatching(message),
  });
});

it('stops work that never ends', () => {
  const error = failure(() =>
    withinSeconds(0.05, () => {
      for (;;);
    }),
  );
  expect(error).toMatchObject({ code: 'limit', message: expect.stringContaining('was stopped') });
});

it('does not count time in which the work had no processor', () => {
  const gate = new Int32Array(new SharedArrayBuffer(4));
  let tries = 0;
  const starved = () => {
    tries++;
    for (let slice = 0; slice < 20; slice++) {
      for (const until = performance.now() + 2; performance.now() < until;);
      Atomics.wait(gate, 0, 0, 20);
    }
    return 'done';
  };
  expect(withinSeconds(0.3, starved)).toBe('done');
  expect(tries).toBe(2);
});
