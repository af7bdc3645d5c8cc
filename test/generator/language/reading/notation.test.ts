import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../../generator/language/expression/evaluate.js';
import { parseExpression } from '../../../../generator/language/reading/parse.js';
import { refusal } from '../../../support/input.js';

const VALUES = { x: 0.3, eps: 0.07, mu: 1.9, delta: 0.4, eta: 2.3, eps_1: 0.11, a: 1.3 };
const { x, eps, mu, delta, eta, a } = VALUES;
const { sin, cos, exp, log, sqrt, PI } = Math;
const parse = (text) => parseExpression(text, { names: new Set(Object.keys(VALUES)) });

describe('a spelling has its usual meaning', () => {
  it.each([
    ['2x', 2 * x],
    ['2 x', 2 * x],
    ['x(1-x)a', x * (1 - x) * a],
    ['(1+x)(1-x)', 1 - x * x],
    ['x**2', x * x],
    ['-x^2', -x * x],
    ['2^3^2', 512],
    ['2^-10', 1 / 1024],
    ['2^-x*a', 2 ** -x * a],
    ['x^2a', x * x * a],
    ['a/x*mu', (a / x) * mu],
    ['a - x - mu', a - x - mu],
    ['1E-3', 0.001],
    ['.5', 0.5],
    ['5.', 5],
    ['1e-17*x', 1e-17 * x],
    ['ln x', log(x)],
    ['log10(x)', Math.log10(x)],
    ['e^x', exp(x)],
    ['2e^-x', 2 * exp(-x)],
    ['xe^x', x * exp(x)],
    ['sin 2 pi x', sin(2 * PI * x)],
    ['sin x cos x', sin(x) * cos(x)],
    ['sin x * cos x', sin(x) * cos(x)],
    ['sin^2 x', sin(x) ** 2],
    ['sin(x)^2', sin(x) ** 2],
    ['arcsin(x) + arcosh(a) + acot(a)', Math.asin(x) + Math.acosh(a) + Math.atan(1 / a)],
    ['|x - 1|a', (1 - x) * a],
    ['max(x, a) - min(x, a) + heaviside(x)', a - x + 1],
    ['min(1, 1e-20) + max(-1, 1e-20)', 2e-20],
    ['[1 + x]{1 - x}', 1 - x * x],
    ['εδ + ημπ', eps * delta + eta * mu * PI],
    ['ε + ϵ + epsilon + \\varepsilon + \\epsilon + 𝜀', 6 * eps],
    ['µ', mu],
    ['ε₁ + \\varepsilon_{1} + epsilon_1', 3 * VALUES.eps_1],
    ['1 − 2·x × a', 1 - 2 * x * a],
    ['x² + 10⁻³ + eˣ', x * x + 0.001 + exp(x)],
    ['1\u00a0+\u202fx\u200b', 1 + x],
    ['½x + √x', x / 2 + sqrt(x)],
    ['“1 + x”', 1 + x],
    ['\\frac{1}{2}x + \\frac12', x / 2 + 0.5],
    ['e^{-x/\\varepsilon}', exp(-x / eps)],
    ['$\\cos\\left(\\pi x\\right)\\,\\cdot\\mathrm{e}^{x}$.', cos(PI * x) * exp(x)],
    ['\\sqrt{1+x} + \\sqrt[3]{x}', sqrt(1 + x) + Math.cbrt(x)],
  ])('%s', (text, value) => {
    expect(evaluate(parse(text), (name) => VALUES[name]) / value).toBeCloseTo(1, 14);
  });
});

describe('a refusal names the cause and points at it', () => {
  it.each([
    ['1/2x', 3, '1/(2*x) or (1/2)*x'],
    ['0,01', 1, 'write 0.01'],
    ['exp(0,5)', 0, 'decimal mark'],
    ['e^2x', 3, 'e^(2*x) or e^2*x'],
    ['2e-x', 0, 'ambiguous'],
    ['sin^-1 x', 3, 'asin'],
    ['sin x/2', 0, 'brackets'],
    ['cos pi*x', 0, 'brackets'],
    ['1½', 1, 'mixed number'],
    ['1 000', 2, 'operator is missing'],
    ['(1 + x', 0, 'never closed'],
    ['1 + x)', 5, 'unexpected ")"'],
    ['1 +', 3, 'ends where'],
    ['', 0, 'empty'],
    ['2*espilon', 2, 'unknown name "espilon"'],
    ['2*Sin(x)', 2, 'did you mean "sin"'],
    ['x, 0 < x < 1', 5, 'range'],
    ['\frac{1}{2}', 0, 'backslash'],
    ['x; process.exit(1)', 1, 'unexpected character ";"'],
    ['constructor(x)', 0, 'unknown name'],
  ])('%j', (text, index, cause) => {
    const error = refusal(() => parse(text));
    expect(error.reason).toContain(cause);
    expect(error.place).toMatchObject({ index });
    expect(error.exitCode).toBe(2);
  });
});
