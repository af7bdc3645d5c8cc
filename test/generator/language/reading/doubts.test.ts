/** Text that may have been meant otherwise keeps its reading, and says so. */
import { describe, expect, it } from 'vitest';
import { parseProblem } from '../../../../generator/language/problem/parse.js';
import { printEquation } from '../../../../generator/language/problem/print.js';
import { compile, solve, study } from '../../../../src/index.js';
import { layerfit } from '../../../support/cli.js';
import { PROBLEM, refusal, scratchFolder } from '../../../support/input.js';

const { save } = scratchFolder();
const raw = String.raw;
const parameters = { a: 1, b: 2, R: 3, D: 4, m: 5, E: 6, I: 7, eps: 8, phi: 9 };
const read = (text: string, right: string | number = 1) =>
  parseProblem({ equation: `u'' = ${text}`, domain: [0, 1], left: 0, right, parameters });

it.each([
  ['1.0e − 3', '1.0*e - 3', '1.0e-3'],
  ['1e^{-3}', '1*exp(-3)', '1e-3'],
  ['3e−2x', '3e-2*x', '3*exp(-2*x)'],
  ['1.5 × 10−3', '1.5*10 - 3', '1.5*10^-3'],
  ['2−10', '2 - 10', '2^-10'],
  ['2 × 103', '2*103', '2*10^3'],
  ['2.5*e-3', '2.5*e - 3', '2.5e-3'],
  ['2 × 10e-3', '2*1e-2', '2e-3'],
  ['1·5', '1*5', '1.5'],
  [raw`2\frac{1}{2}`, '2*1/2', '(2 + 1/2)'],
  [raw`2\tfrac12`, '2*1/2', '(2 + 1/2)'],
  ['e−x', 'e - x', 'exp(-x)'],
  ['e(-x)', 'e*(-x)', 'exp(-x)'],
  ['ex', 'e*x', 'exp(x)'],
  ['e⁻ˣ/ε', 'exp(-x)/eps', 'exp(-x/eps)'],
  ['x^1/2', 'x/2', 'x^(1/2)'],
  ['x½', 'x*(1/2)', 'x^(1/2)'],
  ['x.^a.^b', 'x^(a^b)', '(x^a)^b'],
  ['exp^{x} u', 'exp(u)^(x)', 'exp((x))*u'],
  ['sqrt[x] u', 'u^(1/(x))', 'sqrt(x)*u'],
  ['log[b](x)', 'log(b)*(x)', 'log(x)/log(b)'],
  ['5.10^-2', '5.1^-2', '5*10^-2'],
  ['5.10⁻²', '5.1^-2', '5*10^-2'],
  ['1.10^{-3}', '1.1^-3', '1*10^-3'],
  ['1.10−3', '1.1 - 3', '1*10^-3'],
  ['eps^-1/2', '(eps^-1)/2', 'eps^(-1/2)'],
  ['10^-3/2', '(10^-3)/2', '10^(-3/2)'],
  ['cos(x)^-1/2', '(cos(x)^-1)/2', 'cos(x)^(-1/2)'],
  ['e(x−1)/ε', 'e*(x-1)/eps', 'exp((x-1)/eps)'],
  ['e x/ε', 'e*x/eps', 'exp(x/eps)'],
  ['e u(x)', 'e*u(x)', 'exp(u(x))'],
  ['e− x', 'e - x', 'exp(-x)'],
  ['xe−x', 'x*e - x', 'x*exp(-x)'],
  ['ε−2', 'eps - 2', 'eps^-2'],
  ['ε−1/2', 'eps - 1/2', 'eps^(-1/2)'],
  ['x−1/2', 'x - 1/2', 'x^(-1/2)'],
  [raw`2\x`, '2*x', 'x/2'],
  [raw`a\x`, 'a*x', 'x/a'],
  ['D(u)', 'D*u', "u'"],
])('reads %s as %s, and offers %s', (text, taken, other) => {
  const problem = read(text);
  expect(problem.doubts.map(({ doubt }) => doubt)).toEqual([
    `"${text}" is read as ${taken}, but may mean ${other}; write the one that is meant`,
  ]);
  // The advice helps: the first is what was read, and neither draws a warning.
  const [same, different] = [taken, other].map((reading) => read(reading));
  expect(printEquation(same)).toBe(printEquation(problem));
  expect(printEquation(different)).not.toBe(printEquation(problem));
  expect([...same.doubts, ...different.doubts]).toEqual([]);
});

it.each([
  ['x    (12)', 'number of the equation'],
  [raw`sin(x) \quad (2.1)`, 'number of the equation'],
  ['u (3)', 'argument of u'],
  ['6.67(15) x', 'uncertainty'],
  ['√1 − x²', 'sqrt(1 - ...)'],
  ['1 + x−2', 'x^-2'],
  ["10-3u' + x", '10^-3'],
  ['ε−1u', 'eps^-1'],
  ['a−1u', 'a^-1'],
  ["e u'", 'a parameter e'],
  ['diff(u) + 2^x^2', '(2^x)^2'],
  ['x.*2^x^2', '(2^x)^2'],
  ['x^ab', '^(a*b)'],
  ["Re u'", 'one name, Re'],
  ['Re^2', 'one name, Re'],
  ['Da u', 'one name, Da'],
  ['mu', 'one name, mu'],
  ['ab*u', 'one name, ab'],
  [raw`\mathrm{ab}`, 'one name, ab'],
  ['a[x] u', 'a function a'],
  ["(a u')(x)", 'the value of'],
  ['u (1 - x)', 'u*(1-x)'],
  ['x -- 1', 'read as +'],
  ['x \u00AD u', 'soft hyphen'],
  ['φ + ϕ', 'another name'],
  ['arccot(x)*diff(u)', 'Maple'],
])('doubts %s', (text, said) =>
  expect(read(text).doubts.map(({ doubt }) => doubt)).toEqual([expect.stringContaining(said)]),
);

it('doubts conditions that have run together', () => {
  const given = { equation: "u'' = 1", domain: [0, 1], conditions: 'u(0) = 1  u(1) = 2' };
  expect(parseProblem(given).doubts[0].doubt).toContain('another condition');
});

it.each(
  raw`1e-3 x; 2*e - 3; 2e - 1; e - x; e-1; 2e^{-1}; 2·10⁻³; 2 · 5; 2·3·4; 2.5·4; 10-3x; 1.5*10 - 3; 2 × 100;
  x^3/2; u(x−1) + 1; x−2; 2*e-1; e^x/a; √x + 1; 2(3); x*(12); x + (1); 0   (12); sin (2); u(1/2); u (x - 1); u(1 - x); a(1 + x); (1 - x)(x);
  1.10^x; 0.10^2; 1.10 - 3; x^-2/2; 10⁻³/2; x^-1 / 2; e*x; e*(1 - x); \frac e x; ε-1; ε − 1; (ε−1)u; 1/ε−1;
  a−1; x-1/2; |x−1/2|; u(x−1/2); sin(2x−1/2); 2^x^2; 2.*x^2^a; 2\pi x; a\ x; 2\eps;
  a\frac{du}{dx}; a\dot u; 2\mathrm{a}; a\,x;
  xu'; abx; EI*u; xe^x; Re^{-x}; Du'; mu'; x - -1; \sqrt[3]{x}; 2\frac{x}{3}; ε + \epsilon`.split(
    /;\s+/,
  ),
)('has no doubt of %s', (text) => expect(read(text).doubts).toEqual([]));

it.each([
  ["u'' = 2e - 3", { e: 1 }, 0],
  ["u'' = e x + e(1 - x)", { e: 1 }, 0],
  ["u'' = 1.0e - 3", { e: 1 }, 1],
  ["u'' − u = x−1", {}, 0],
  ["u'' − u = x−2u", {}, 1],
  ["u'' − u = (1 + x)−2", {}, 1],
])('finds in %s with %j %i doubts', (equation, given, count) =>
  expect(
    parseProblem({ ...PROBLEM, equation, left: 0, right: 1, parameters: given }).doubts,
  ).toHaveLength(count),
);

it('does not split a letter that was typed as one symbol', () =>
  expect(refusal(() => read(raw`\mu`)).reason).toContain('give mu a value'));

describe('a warning', () => {
  const DOUBTFUL = { ...PROBLEM, parameters: { eps: '1·5' } };
  const places = ({ warnings }) => warnings.map((warning) => warning.split(':')[0]);

  it('names each entry that holds a doubt', () => {
    const all = {
      equation: "y'' = c + a + y(x - 1)*1·5",
      domain: [0, '1·2'],
      parameters: { k: '1·5' },
      functions: { 'a(x)': '1·5' },
      find: { c: '1·5' },
      conditions: ['y(0) = 1·5', 'y(2) = 0', "y'(0) = 0"],
      history: '1·5',
      guess: '1·5',
      exact: '1·5',
    };
    expect(
      places(solve(all, { tol: 1e-3 }))
        .sort()
        .join(' '),
    ).toBe('conditions.0 domain.1 equation exact find.c functions.a(x) guess history parameters.k');
  });

  it('goes with the text that an option replaces, and comes with the option', () => {
    const model = compile({ ...DOUBTFUL, functions: { 'a(x)': '1·5' }, guess: '1·5' });
    const said = (value) => places(model.solve({ set: { ε: value, a: value }, guess: value }));
    expect(said(2)).toEqual([]);
    expect(said('2·5').sort()).toEqual(['options.guess', 'set.a', 'set.eps']);
  });

  it('is told with a refusal', () => {
    const { code, reason } = refusal(() => solve({ ...PROBLEM, domain: [0, '2−10'] }));
    expect([code, reason]).toEqual(['invalid-problem', expect.stringContaining('mean 2^-10')]);
  });

  it('reaches a study', () => {
    const { warnings } = study(DOUBTFUL, { scheme: 'ilin', n: [8] });
    expect(warnings.join()).toContain('may mean 1.5');
  });

  it('reaches the command line', async () => {
    const file = save('p.json', JSON.stringify(PROBLEM));
    expect((await layerfit('solve', file, '--set', 'eps=1·5')).stderr).toContain('set.eps: "1·5"');
  });
});
