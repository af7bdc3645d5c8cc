import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { derivative } from '../../../../generator/language/expression/derivative.js';
import { erf } from '../../../../generator/language/digits/erf.js';
import { evaluate } from '../../../../generator/language/expression/evaluate.js';
import { FUNCTIONS } from '../../../../generator/language/expression/functions.js';
import { intervalBounds } from '../../../../generator/language/expression/interval.js';
import { MathjsBridge } from '../../../../generator/language/expression/mathjs-bridge.js';
import { fingerprint } from '../../../../generator/language/expression/modular.js';
import { parseExpression } from '../../../../generator/language/reading/parse.js';
import { printLatex } from '../../../../generator/language/expression/print-latex.js';
import { printText } from '../../../../generator/language/expression/print-text.js';
import { Rational } from '../../../../generator/language/expression/rational.js';
import { simplify } from '../../../../generator/language/expression/simplify.js';

const parse = (text) => parseExpression(text, { names: new Set(['x', 'a']) });
const valueAt = (e, x) => evaluate(e, (name) => (name === 'x' ? x : 0.7));
const UNARY = [...FUNCTIONS].filter(([, build]) => build.length === 1).map(([name]) => name);

const { text } = fc.letrec<{ text: string }>((tie) => ({
  text: fc.oneof(
    { maxDepth: 4, depthSize: 'medium' },
    fc.constantFrom('x', 'x', 'a', '2', '0.3', 'pi', '(-3)'),
    fc.tuple(tie('text'), fc.constantFrom(...'+-*/^'), tie('text')).map((p) => `(${p.join('')})`),
    fc.tuple(fc.constantFrom('-', ...UNARY), tie('text')).map(([f, u]) => `(${f}(${u}))`),
  ),
}));
const holds = (property, numRuns = 150) => fc.assert(property, { seed: 8, numRuns });

describe('derivatives', () => {
  it.each([...UNARY.map((name) => `${name}(x)`), 'x^x', 'a^x', 'x^a', 'x/(a + x^2)'])(
    'of %s agree with a difference quotient',
    (source) => {
      const e = parse(source);
      const x = [0.4, 1.4].find((point) => Number.isFinite(valueAt(e, point)))!;
      const quotient = (valueAt(e, x + 1e-6) - valueAt(e, x - 1e-6)) / 2e-6;
      expect(valueAt(derivative(e, 'x'), x)).toBeCloseTo(quotient, 6);
    },
  );

  it('keep small terms', () => {
    expect(valueAt(simplify(derivative(parse('1e-30*x^2'), 'x')), 1)).toBe(2e-30);
  });

  it('stay finite where the function is smooth', () => {
    expect(valueAt(derivative(parse('abs(x)*x + tanh(1e9*(x - 1))'), 'x'), 0)).toBe(0);
    expect(printText(derivative(parse('x^x'), 'x'))).not.toContain('/');
  });
});

it('discards a wrong simplification', () => {
  const e = parse('x*x + a');
  expect(printText(simplify(e))).toBe('x^2 + a');
  const corrupt = vi.spyOn(MathjsBridge.prototype, 'fromNode').mockReturnValue(parse('x^2'));
  const result = simplify(e);
  corrupt.mockRestore();
  expect(result).toBe(e);
});

it.each([
  ['text', printText],
  ['LaTeX', printLatex],
])('reads its own %s back as the same expression', (_, print) => {
  holds(
    fc.property(text, (source) => {
      const e = parse(source);
      fc.pre(Number.isFinite(valueAt(e, 0.4)));
      expect(fingerprint(parse(print(e))).value).toBe(fingerprint(e).value);
    }),
  );
});

it('bounds every value of an expression on a range, or says that it cannot', () => {
  const point = fc.integer({ min: -400, max: 400 }).map((k) => k / 100);
  let bounded = 0;
  holds(
    fc.property(text, point, point, (source, p, q) => {
      const e = parse(source);
      const [from, to] = [Math.min(p, q), Math.max(p, q)];
      const { low, high } = intervalBounds(e, 'x', ['a'])(from, to, Float64Array.of(0.7));
      if (!Number.isFinite(high - low)) return;
      bounded++;
      const slack = 1e-9 * (1 + Math.abs(low) + Math.abs(high));
      const values = Array.from({ length: 21 }, (_, i) =>
        valueAt(e, Math.min(to, from + ((to - from) * i) / 20)),
      );
      expect(Math.min(...values)).toBeGreaterThanOrEqual(low - slack);
      expect(Math.max(...values)).toBeLessThanOrEqual(high + slack);
    }),
    800,
  );
  expect(bounded).toBeGreaterThan(300);
});

it('rounds a fraction to the double that its decimal text gives', () => {
  holds(
    fc.property(fc.double({ min: 1e-300, max: 1e300, noNaN: true }), (value) => {
      expect(Rational.parse(String(value)).toNumber()).toBe(value);
    }),
  );
});

it.each([
  [1e-10, 1.1283791670955126e-10],
  [0.5, 0.5204998778130465],
  [-2, -0.9953222650189527],
  [4, 0.9999999845827421],
  [Infinity, 1],
])('erf(%d) is right to rounding', (x, value) => {
  expect(Math.abs(erf(x) / value - 1)).toBeLessThan(1e-15);
});
