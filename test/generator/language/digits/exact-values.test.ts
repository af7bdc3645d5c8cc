import { describe, expect, it } from 'vitest';
import { erfc } from '../../../../generator/language/digits/erf.js';
import { evaluate } from '../../../../generator/language/expression/evaluate.js';
import { finiteValue } from '../../../../generator/language/expression/formula-of.js';
import { FUNCTIONS } from '../../../../generator/language/expression/functions.js';
import { parseExpression } from '../../../../generator/language/reading/parse.js';
import { preciseEvaluator } from '../../../../generator/language/expression/precise.js';
import { printText } from '../../../../generator/language/expression/print-text.js';
import { stableForm } from '../../../../generator/language/expression/stable-forms.js';
import { sym } from '../../../../generator/language/expression/expr.js';

const parse = (text) => parseExpression(text, { names: new Set(['x']), resolve: () => sym('@x') });
const exactly = (text, x) => finiteValue(parse(text), () => x, '@x');
const inDecimals = (text, x) => preciseEvaluator(() => x)(parse(text));

describe('big floats', () => {
  const smooth = [
    ...new Set(
      [...FUNCTIONS]
        .filter(([, build]) => build.length === 1)
        .map(([, build]) => printText(build(sym('U')))),
    ),
  ].filter((text) => !/sign|abs/.test(text));

  // A difference over 1e-25 is right only if both values are to 40 digits.
  it.each([...smooth, 'U^2.5', 'U^-3', '3^U'])(
    'agree with decimal.js on the slope of %s',
    (form) => {
      const text = `(${form.replaceAll('U', '(x + 1e-25)')}) - (${form.replaceAll('U', 'x')})`;
      for (const x of [-0.375, 0.625, 7.5]) {
        const truth = inDecimals(text, x);
        if (Number.isNaN(truth)) expect(exactly(text, x)).toBeNaN();
        else expect(exactly(text, x) / truth).toBeCloseTo(1, 13);
      }
    },
  );

  it.each([
    ['(sin(x) - x)/x^3', 0, -1 / 6],
    ['x*log(x)', 0, 0],
    ['exp(-1/x^2)/x', 0, 0],
    ['cosh(x)/cosh(x + 1)', 1e9, 1 / Math.E],
    ['x*exp(x^2)*erfc(x)', 1e7, 1 / Math.sqrt(Math.PI)],
    ['cosh(x)^2 - sinh(x)^2', 600, 1],
    ['sin(x)^2 + cos(x)^2 - 1', 0.3, 0],
  ])('give %s at %d', (text, x, value) => {
    expect(exactly(text, x)).toBeCloseTo(value, 14);
  });

  it.each(['1/x', 'x/abs(x)', 'log(x)', 'sqrt(x - 1)', 'sin(1/x)'])(
    'give %s no value at 0',
    (text) => {
      expect(Number.isFinite(exactly(text, 0))).toBe(false);
    },
  );
});

it.each([-2, 0.9, 1.01, 3, 12.3, 26])('erfc(%d) is right to rounding', (x) => {
  expect(erfc(x) / inDecimals(`erfc(${x.toPrecision(40)})`, 0)).toBeCloseTo(1, 14);
});

it.each([
  ['exp(x) - 1', 1e-20],
  ['x - 3*exp(x) + x^2 + 3', 1e-20],
  ['log(x + 1)', 1e-20],
  ['1 - erf(x)', 7],
  ['1 + erf(x)', -7],
  ['1 - tanh(x)', 30],
  ['tanh(x) + 1', -30],
  ['1 - tanh(x)^2', 30],
  ['1 - sech(x)^2', 1e-10],
  ['2*cos(x) - 2', 1e-10],
  ['1 - cos(x)^2', 1e-10],
  ['cosh(x) - 1', 1e-10],
  ['cosh(x)^2 - 1', 1e-10],
  ['exp(x)/(1 + exp(x))', 1000],
  ['exp(x)^2/(3*exp(x) + 2)^3', 300],
  ['heaviside(x)*sqrt(x) + 1', -1],
  ['(heaviside(x) - heaviside(x - 1))*log(1 - x) + 1', 2],
])('%s has a form that doubles get right at %d', (text, x) => {
  const truth = text.includes('heaviside') ? 1 : inDecimals(text, x);
  const [typed, stable] = [parse(text), stableForm(parse(text))];
  expect(evaluate(typed, () => x) / truth).not.toBeCloseTo(1, 2);
  expect(evaluate(stable, () => x) / truth).toBeCloseTo(1, 12);
  expect(evaluate(stable, () => 0.4)).toBeCloseTo(
    evaluate(typed, () => 0.4),
    14,
  );
});

it.each([
  ['heaviside(x)*exp(x)', 0.5],
  ['max(exp(x), 1)', 1],
])('%s keeps its value at the switch', (text, value) => {
  expect(evaluate(stableForm(parse(text)), () => 0)).toBe(value);
});
