import fc from 'fast-check';
import katex from 'katex';
import { describe, expect, it } from 'vitest';
import { packScheme, unpackScheme } from '../../../../generator/derive/declaration/packed.js';
import { derivative } from '../../../../generator/language/expression/derivative.js';
import { intervalBounds } from '../../../../generator/language/expression/interval.js';
import { preciseEvaluator } from '../../../../generator/language/expression/precise.js';
import { simplify } from '../../../../generator/language/expression/simplify.js';
import { evaluate } from '../../../../generator/language/expression/evaluate.js';
import { sym, ZERO } from '../../../../generator/language/expression/expr.js';
import { parseCondition, parseExpression } from '../../../../generator/language/reading/parse.js';
import { less, piecewise } from '../../../../generator/language/expression/piecewise.js';
import { printLatex } from '../../../../generator/language/expression/print-latex.js';
import { printText } from '../../../../generator/language/expression/print-text.js';
import { nearest, roundedValue } from '../../../../generator/language/expression/rounding.js';
import { printCode } from '../../../../generator/optimise/print-code.js';
import { breakLatex, latexWidth } from '../../../../src/document/break-latex.js';
import { refusal } from '../../../support/input.js';

const SCOPE = { names: new Set(['x', 'a', 'fine']), conditional: true, flags: new Set(['fine']) };
const parse = (text: string) => parseExpression(text, SCOPE);

describe('piecewise', () => {
  it.each<[string, (x: number) => number]>([
    ['piecewise(1, x < 1/2, 2)', (x) => (x < 0.5 ? 1 : 2)],
    ['piecewise(1, x ≤ 1/2, 2)', (x) => (x <= 0.5 ? 1 : 2)],
    ['piecewise(1, 2x \\geq 1, 2)', (x) => (x >= 0.5 ? 1 : 2)],
    ['piecewise(1, x > 1/2, 2, x \\le 0, 3)', (x) => (x > 0.5 ? 1 : x <= 0 ? 2 : 3)],
    ['piecewise(1, 0 < x <= 1/2, 2)', (x) => (0 < x && x <= 0.5 ? 1 : 2)],
    ['piecewise(1, 1 > x >= 0, 2)', (x) => (0 <= x && x < 1 ? 1 : 2)],
    ['-2piecewise(sqrt(x), x >= 0, -x)^2 + 1', (x) => 1 - 2 * (x >= 0 ? Math.sqrt(x) : -x) ** 2],
    ['|piecewise(|x|, |x| < 1, -3)|', (x) => (Math.abs(x) < 1 ? Math.abs(x) : 3)],
    ['piecewise(piecewise(1, x < 1, 2), fine, 3)', (x) => (x > 0 ? (x < 1 ? 1 : 2) : 3)],
  ])('%s is the same in every form', (text, expected) => {
    const e = parse(text);
    expect(parse(printText(e))).toEqual(e);
    expect(unpackScheme(packScheme({ e } as any))).toEqual({ e });
    expect(katex.renderToString(printLatex(e))).toContain('otherwise');
    const code = new Function('x', `return ${printCode(e, () => 'x')}`);
    for (const x of [-1, 0, 0.25, 0.5, 1]) {
      const rounded = roundedValue(e)(() => nearest(x));
      expect([evaluate(e, () => x), code(x), rounded.value]).toEqual(Array(3).fill(expected(x)));
      expect(rounded.error).toBeLessThan(1e-14);
      expect(preciseEvaluator(() => x)(e)).toBeCloseTo(expected(x), 14);
    }
  });

  it('is differentiated and simplified piece by piece', () => {
    const e = parse('piecewise(x^2, 0 < x < 1, a*x, x < a, 1)');
    expect(printText(derivative(e, 'x'))).toBe('piecewise(2*x, 0 < x < 1, a, x < a, 0)');
    expect(derivative(parse('piecewise(1, x < 1, a)'), 'x')).toBe(ZERO);
    expect(printText(simplify(parse('piecewise(x + x, x < a, a - a)')))).toBe(
      'piecewise(2*x, x < a, 0)',
    );
  });

  it.each([
    ['piecewise(sqrt(-x), x < 0, sqrt(x))', -4, 9, [0, 3]],
    ['piecewise(1/x, 1 <= x <= 2, 0)', -4, 9, [0, 1]],
    ['piecewise(log(x), x^2 > 4, x)', -1, 1, [-1, 1]],
    ['piecewise(1, x < 1, 2)', 1, 2, [2, 2]],
    ['piecewise(1, x <= 1, 2)', 1, 2, [1, 2]],
    ['piecewise(1, sqrt(x) < 1, 2)', -1, 1, [NaN, NaN]],
  ])('bounds only the chosen pieces of %s', (text, from, to, expected) => {
    const { low, high } = intervalBounds(parse(text), 'x', [])(from, to, new Float64Array());
    expect([low + 0, high + 0]).toEqual(expected);
  });

  it('has bounds that hold each of its values', () => {
    const value = fc.constantFrom('x', '-x', 'x^2', '1', '1/2', 'x - 1', 'sin(3x)');
    const sign = fc.constantFrom('<', '<=');
    const { text } = fc.letrec<{ text: string }>((tie) => ({
      text: fc.oneof(
        { maxDepth: 3 },
        value,
        fc
          .tuple(tie('text'), fc.array(value, { minLength: 2, maxLength: 3 }), sign, tie('text'))
          .map(
            ([then, sides, relation, otherwise]) =>
              `piecewise(${then}, ${sides.join(relation)}, ${otherwise})`,
          ),
      ),
    }));
    const points = fc.array(fc.integer({ min: -16, max: 16 }), { minLength: 3, maxLength: 3 });
    const property = fc.property(text, points, (typed, eighths) => {
      const [from, x, to] = eighths.sort((p, q) => p - q).map((k) => k / 8);
      const { low, high } = intervalBounds(parse(typed), 'x', [])(from, to, new Float64Array());
      const chosen = evaluate(parse(typed), () => x);
      expect(low <= chosen && chosen <= high).toBe(true);
    });
    fc.assert(property, { seed: 8, numRuns: 1000 });
  });

  it('is a call of three arguments, nested in the last', () => {
    const [x, a] = [sym('x'), sym('a')];
    const inner = piecewise(a, less(ZERO, sym('fine')), ZERO);
    expect(parse('piecewise(x, x >= a, a, fine, 0)')).toEqual(
      piecewise(x, less(a, x, true), inner),
    );
  });

  it('prints a condition alone', () => {
    expect(printText(parseCondition('1 > x ≥ a', SCOPE))).toBe('a <= x < 1');
    expect(printLatex(parseCondition('x <= a', SCOPE))).toBe('x \\le a');
  });

  it('chooses no piece by a condition that is not a number', () => {
    const e = parse('piecewise(1, sqrt(x) < 1, 2)');
    expect(evaluate(e, () => -1)).toBeNaN();
    expect(roundedValue(e)(() => nearest(-1)).value).toBeNaN();
  });

  it.each([
    ['x < 1', 2, /only as a whole condition/],
    ['piecewise(x < 1, 1, 2)', 12, /only as a whole condition/],
    ['piecewise(1, (x < 1), 2)', 16, /only as a whole condition/],
    ['piecewise(1, x, 2)', 13, /expected a condition.*or fine/],
    ['piecewise(1, fine + 1, 2)', 13, /expected a condition/],
    ['piecewise(1, x = 1, 2)', 15, /not with "="/],
    ['piecewise(1, 0 < x > 1, 2)', 19, /point one way/],
    ['piecewise(1, x < 1)', 18, /when none holds/],
    ['piecewise(1, x < 1, 2, 3)', 24, /when none holds/],
    ['piecewise(1)', 11, /when none holds/],
    ['piecewise(1, x < 1, 2', 9, /never closed/],
    ['piecewise', 0, /needs its arguments/],
  ])('refuses %s', (text, index, reason) => {
    const error = refusal(() => parse(text));
    expect([error.place.index, error.reason]).toEqual([index, expect.stringMatching(reason)]);
  });

  it("is off unless the scope asks, and gives way to a user's name", () => {
    const off = () => parseExpression('piecewise(1, x < 1, 2)', { names: SCOPE.names });
    expect(refusal(off).reason).toMatch(/a range cannot stand here/);
    const own = parseExpression('piecewise(2)', { ...SCOPE, names: new Set(['piecewise']) });
    expect(evaluate(own, () => 3)).toBe(6);
  });

  it('is broken inside its rows when too wide for a page', () => {
    const long = Array.from({ length: 14 }, (_, k) => `a*x^${k + 2}`).join(' + ');
    const lines = breakLatex(parse(`1 + 2*piecewise(${long}, x < 1, -(${long}))`), 60);
    for (const line of lines) {
      expect(latexWidth(line)).toBeLessThan(66);
      katex.renderToString(line);
    }
    expect(lines.join().match(/\^\{15\}/g)).toHaveLength(2);
  });
});
