import { describe, expect, it } from 'vitest';
import { solve } from '../../../src/index.js';
import { refusal } from '../../support/input.js';

const posed = (source: string, more = {}) => ({
  equation: `y'' = ${source}`,
  domain: [0, 1],
  left: 0,
  right: 0,
  ...more,
});

function expectRight(problem, x: number, value: number, options = {}) {
  const solution = solve(problem, options);
  expect(solution.warnings).toEqual([]);
  expect(solution.at(x) / value).toBeCloseTo(1, 8);
}

/** y(0.5) for the source x^2. */
const SQUARE = (1 / 16 - 0.5) / 12;

describe('values beyond the range of doubles', () => {
  it.each([
    ['sinh(500*x + 50)/sqrt(1 + sinh(500*x + 50)^2)', -0.125],
    ['1000/log(1 + exp(1000*(x + 1)))', 1.5 * Math.log(1.5) - Math.LN2],
    ['1000/log(2*cosh(1000*(x + 1)))', 1.5 * Math.log(1.5) - Math.LN2],
    ['1/(1e155*(1 + x))^2*1e300', 1e-10 * (Math.LN2 / 2 - Math.log(1.5))],
    ['(1e-200*x)^2*1e300', 1e-100 * SQUARE],
    ['1e200*1e200*(1e-200*x)^2', SQUARE],
    ['sqrt((1e200*x)^2)/1e200', -1 / 16],
    ['sin(1e15*pi + x)', Math.sin(1) / 2 - Math.sin(0.5)],
  ])('%s is right', (source, value) => expectRight(posed(source), 0.5, value));

  it('are refused beyond that of big floats', () => {
    expect(refusal(() => solve(posed('1/log(1 + exp(1e17*(x + 1)))'))).reason).toContain(
      'overflows inside',
    );
  });
});

describe('a condition keeps its edge', () => {
  it.each([
    'piecewise(1, tanh(4000*x) > tanh(1200), 0)',
    'piecewise(1, 2*exp(-3000*x) < 2*exp(-900), 0)',
    'piecewise(1, cos(1e-6*x) < cos(0.3e-6), 0)',
    'heaviside(cos(0.3e-6) - cos(1e-6*x))',
    'heaviside(1 + 1e-17*x - (1 + 0.3e-17))',
  ])('%s', (source) => expectRight(posed(source), 0.5, -0.1025));
});

describe('a value in set', () => {
  const at = (k: number | string) => posed('8 + (k - 1)*8e20', { parameters: { k } });

  it.each(['1.00000000000000000001', '1 + 1e-20'])('keeps the digits of %s', (k) =>
    expectRight(at(2), 0.5, -2, { set: { k } }),
  );

  it.each(['1 + 1e-20', 1.000000000000001])('is not taken for the definition %s', (k) =>
    expectRight(at(k), 0.5, -1, { set: { k: 1 } }),
  );

  it('may be extreme', () => {
    const problem = posed('(w*x)^2/w', { parameters: { w: 1 } });
    expectRight(problem, 0.5, 1e-200 * SQUARE, { set: { w: 1e-200 } });
  });
});

describe('places at the limit of doubles', () => {
  it.each([1e-18, 1e-30])('a pulse of width %s in a history is refused', (w) => {
    const problem = {
      equation: "y' = y(x - 0.5)",
      domain: [0, 1],
      history: 'exp(x/w)/w',
      conditions: 'y(0) = 1',
      parameters: { w },
    };
    expect(refusal(() => solve(problem)).code).toBe('layer-too-thin');
  });

  it('a rounded width gets a warning only if it matters', () => {
    const warnings = (end: string) => solve(posed('0', { domain: [1, end], right: 1 })).warnings;
    expect(warnings('1 + 1e-12').join()).toContain('the ends are rounded');
    expect(warnings('1 + 1e-6')).toEqual([]);
  });

  it.each([1e-10, 1e-13])('a pulse of width %s that moves with its corner gets none', (w) =>
    expectRight(posed('heaviside(x - 0.3)*exp(-(x - 0.3)/w)/w', { parameters: { w } }), 0.5, -0.15),
  );
});

it.each([
  ["y'' = 1 + exp(-abs(x - 0.3)/w)", 0, -0.125],
  ["y'' = sqrt((x - 0.5)^2 + w^2)", 0, -1 / 48],
  ["y'' = 1 + y(x - 1)", 'y = -x*exp(x/w)/w', -0.125],
])(
  'leaves out a pulse between two doubles that is too light to matter: %s',
  (equation, left, middle) => {
    const solution = solve({ equation, domain: [0, 1], left, right: 0, parameters: { w: 1e-20 } });
    expect(solution.at(0.5)).toBeCloseTo(middle, 10);
    expect(solution.warnings).toEqual([]);
  },
);

it('lets an iterate cross the zero of a divisor that its numerator shares', () => {
  const problem = { equation: "y'' = sin(y')/y'", domain: [0, 1], left: 0, right: 0 } as const;
  expect(solve(problem).at(0.5)).toBeCloseTo(solve(problem, { guess: 'x*(x - 1)/2' }).at(0.5), 8);
});
