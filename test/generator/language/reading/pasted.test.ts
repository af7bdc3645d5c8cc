/** Text from Word, LaTeX and papers is read, or refused with advice that helps. */
import { expect, it } from 'vitest';
import { LIMITS } from '../../../../generator/limits.js';
import { ENDS, read, refused, shown, shownConditions } from '../problem/support.js';

const raw = String.raw;
const source = (text: string, more = {}) => ({ equation: `y'' = ${text}`, ...ENDS, ...more });
const ends = (conditions: string) => ({ equation: "y'' = 1", conditions });
const system = (equations: string) => ({ equations, conditions: 'u(0) = 1, v(0) = 2' });

it.each([
  ["y^' (x)", "y'"],
  ['∫_0^1▒〖y(s)ds〗', 'int(y(s), s, 0, 1)'],
  [raw`\int_0^1 {y(s)\,ds} + 1`, 'int(y(s), s, 0, 1) + 1'],
  [raw`\frac x2 y`, 'x/2*y'],
  [raw`y^{\prime 2}`, "y'^2"],
  [raw`\frac{d(xy)}{dx} x`, "(x*y)'*x"],
  [raw`\frac{\mathrm{d}^2\left(x^3\right)}{\mathrm{d}x^{2}}`, "(x^3)''"],
  [raw`1 \\[2pt] + x`, '1 + x'],
  ['1\n + y(x = 0)', '1 + y(0)'],
])('reads %s', (text, plain) => {
  expect(shown(source(text))).toBe(shown(source(plain)));
  expect(read(source(text)).doubts).toEqual([]);
});

it.each([
  [raw`\frac x2 3`, { x2: 1 }, 'x2/3'],
  [raw`\frac{d(1 + x)}{dx}`, { d: 1, dx: 2 }, 'd*(1 + x)/dx'],
  [raw`\int_0^1 {y(s) dt} ds`, { dt: 1 }, 'int(y(s)*dt, s, 0, 1)'],
])("keeps a user's names in %s", (text, parameters, plain) =>
  expect(shown(source(text, { parameters }))).toBe(shown(source(plain, { parameters }))),
);

it.each([
  "[y(0)==1, y'(1)==2]",
  "{y(0) = 1, y'(1) = 2}",
  "y(0) = 1\ny'(1) = 2\n",
  "y(0⁺) = 1, y'(1^-) = 2",
  "y(0+) = 1, y'(x = 1^{-}) = 2",
])('reads the conditions %j', (text) =>
  expect(shownConditions(ends(text))).toEqual(['y(0) = 1', "y'(1) = 2"]),
);

it('keeps a chain of conditions whose second line starts with a sign, and warns', () =>
  expect(read(ends('y(0) = 1\n + y(1) = 2')).doubts[0].doubt).toContain('another condition'));

it.each([
  "u' = v\n-v' = u\n",
  raw`u' = v \\[2pt] -v' = u`,
  raw`\left\{\begin{array}{l} u' = v,\\ -v' = u,\end{array}\right.`,
])('reads the system %j', (text) => expect(shown(system(text))).toBe("u' = v; -v' = u"));

it.each([
  [source('1, 0 < x < 1'), 'under "domain"'],
  [source('0,5*piecewise(1, x < 1, 0)'), 'write 0.5'],
  [source('2,5.10⁻³'), 'write 2.5*10^n'],
  [source('2.5.10⁻³'), 'write 2.5*10^n'],
  [source('1,000.5'), 'write 1000.5'],
  [source('sin2x'), 'sin(x)^2 for a power, or sin(2*x)'],
  [source('cos2(x)'), 'cos(x)^2'],
  [source('tan⁻¹x'), 'write atan(x), or 1/tan(x)'],
  [source('sin^-2 x'), 'write 1/sin(x)^2'],
  [source('5 x 10^-2'), '5*10^n'],
  [source('(1 + x)2'), '^2 for a power, or *2'],
  [source(raw`10\,000`), 'as in 10000'],
  [source(raw`x\2`), 'write b/a'],
  [source('y(0^+)'), 'only in a condition'],
  [ends('y(0.5^+) = 1, y(1) = 2'), 'only at an end'],
  [ends('y(0^-) = 1, y(1) = 2'), 'only at an end'],
  [system("u' = v v' = u"), 'put a comma between'],
  [system("u' = v +\nv' = u"), 'put a comma between'],
])('advises on %j', (given, advice) => expect(refused(given)).toContain(advice));

it.each(['y(0) = 1\n', '\n', '[', '$ ', raw`\\[2pt]`, raw`\frac{d(`])(
  'refuses the longest text of %j',
  (piece) => {
    const text = piece.repeat(LIMITS.expressionCharacters / piece.length - 2);
    expect(refused(ends(`[${text}]`))).toMatch(/^(limit|syntax)/);
  },
);
