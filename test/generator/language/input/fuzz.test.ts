/** Whatever is typed, the parsers give a result or a LayerfitError. */
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { LayerfitError } from '../../../../generator/errors.js';
import { fingerprint } from '../../../../generator/language/expression/modular.js';
import { Document } from '../../../../generator/language/input/document.js';
import { problemCheck } from '../../../../generator/language/problem/checks/check.js';
import { parameterValues } from '../../../../generator/language/problem/parameters.js';
import { parseProblem } from '../../../../generator/language/problem/parse.js';
import { printCondition, printEquations } from '../../../../generator/language/problem/print.js';
import { problemSchema } from '../../../../generator/language/problem/schema.js';
import { adaptiveSource } from '../../../../generator/emit/specialise/adaptive/kernel.js';
import { instantiate } from '../../../../generator/optimise/source.js';
import type { AdaptiveKernel } from '../../../../src/numeric/adaptive/problem/kernel.js';
import { FOREIGN_PIECES, mutations, survives } from '../../../support/mutations.js';
import { PROBLEM } from '../../../support/input.js';

const FILES = readdirSync('examples')
  .map((name) => readFileSync(`examples/${name}`, 'utf8').replace(/^#.*\n/gm, ''))
  .filter((text) => /^equations?:/m.test(text));

function read(input) {
  const problem = parseProblem(input);
  problemCheck(problem)(parameterValues(problem), true);
  return problem;
}

const EVERYTHING = {
  equation: [
    "eps*u^(4) - a*u'' + k(v) = c*a'(x)",
    'd^2v/dx^2 = piecewise(u, 0 < x <= 1/2, v(x - 1/4))',
  ],
  domain: [0, 1],
  parameters: { eps: 0.01 },
  functions: { 'a(x)': '1 + eps*x^2', 'k(s)': 's*a(1)' },
  find: { c: 1 },
  history: { v: 'a(x)' },
  left: "u = u' = 0",
  conditions: ["u(1) = u''(1) = 0", 'v(0) = v(1)', "v'(1/2) = c", 'int(s*u(s)^2, s, 0, 1) = a(0)'],
};

const NONLOCAL = {
  equation: [
    String.raw`(k*u')' + u'/x = \int_0^{x/2} e^{s-x} u(s)^2\,ds + v(x - sin(x)^2/9)`,
    "(abs(v')*v' + u)' = int(s*v(x - s)*u(x), s, 0, x) + u(0.3)",
  ],
  domain: [0, 'inf'],
  functions: { 'k(x)': '2 + sign(x - 1)' },
  conditions: ['u(inf) = 0', "v(0) = v'(∞) = 1", String.raw`\int_0^\infty u(s) ds = 1`],
};

const FOREIGN = {
  equation: [
    'D[(1 + x) Derivative[1][u][x], x] == If[x > 0 && x < 1, E^x, 1.5*^-3] + Integrate[v[s], {s, 0, x}]',
    'diff(v(x), x$2) + u(x).diff(x) = np.exp(x).^2 + piecewise(x < 1/2, eˣ⁺¹) + 1.5 × 10−3  (12)',
  ],
  domain: [0, 1],
  conditions: ["D(u)(0) = 0, u'|_{x=1} = Log[2, 8]", 'v(x=0) = 1 && v(x).subs(x, 1) == Math.PI'],
};

/** The problem with one of the texts under `key` damaged. */
function damagedAt(given, key, more?: string[]): fc.Arbitrary<object> {
  if (typeof given[key] === 'string')
    return mutations(given[key], more).map((text) => ({ ...given, [key]: text }));
  return fc.constantFrom(...Object.keys(given[key])).chain((inner) =>
    mutations(String(given[key][inner]), more).map((text) => ({
      ...given,
      [key]: Object.assign(structuredClone(given[key]), { [inner]: text }),
    })),
  );
}

it('reads or refuses a damaged equation, and reads back what it understood', () => {
  const samples = FILES.map((text) => parse(text)).map(({ equations, ...rest }) => ({
    equation: equations,
    ...rest,
  }));
  const damaged = fc
    .constantFrom(...samples, EVERYTHING, NONLOCAL, NONLOCAL)
    .chain((given) => damagedAt(given, 'equation'));
  const residuals = ({ equations }) => equations.map(({ residual }) => fingerprint(residual));
  const accepted = survives(damaged, 2000, (given) => {
    const problem = read(given);
    const again = () =>
      parseProblem({ ...given, equation: printEquations(problem), variable: problem.variable });
    expect(again).not.toThrow();
    // A term that came to 0 is not printed, and the shifts or unknowns after it are numbered anew.
    const numbering = ({ shifts, deviations, integrals, brackets, unknowns }) =>
      [
        ...[shifts, deviations, integrals, brackets].map(({ length }) => length),
        ...unknowns.map(({ name }) => name),
      ].join();
    if (numbering(again()) === numbering(problem))
      expect(residuals(again())).toEqual(residuals(problem));
  });
  expect(accepted).toBeGreaterThan(100);
});

it('reads or refuses damaged conditions and definitions, and reads back the conditions', () => {
  const damaged = fc
    .constantFrom('conditions', 'left', 'functions', 'find', 'history')
    .chain((key) => damagedAt(EVERYTHING, key));
  const shown = (problem, key) =>
    problem.conditions
      .filter(({ path }) => path[0] === key)
      .map((condition) => printCondition(problem, condition));
  const residuals = ({ conditions }) => conditions.map(({ residual }) => fingerprint(residual));
  const accepted = survives(damaged, 1000, (given) => {
    const problem = read(given);
    const again = () =>
      parseProblem({
        ...given,
        left: shown(problem, 'left'),
        conditions: shown(problem, 'conditions'),
      });
    expect(again).not.toThrow();
    expect(residuals(again())).toEqual(residuals(problem));
  });
  expect(accepted).toBeGreaterThan(50);
});

it('makes a kernel of damaged non-local terms and infinite ends, or refuses them', () => {
  const damaged = fc
    .constantFrom('equation', 'conditions', 'domain')
    .chain((key) => damagedAt(NONLOCAL, key));
  const accepted = survives(damaged, 1500, (given) => {
    const kernel = instantiate<AdaptiveKernel>(adaptiveSource(read(given)));
    expect(kernel.bind(Float64Array.of(-9, 9)).terms.length).toBeGreaterThan(0);
  });
  expect(accepted).toBeGreaterThan(20);
});

it('reads or refuses the damaged notation of other systems', () => {
  expect(read(FOREIGN).conditions).toHaveLength(4);
  const damaged = fc
    .constantFrom('equation', 'conditions')
    .chain((key) => damagedAt(FOREIGN, key, FOREIGN_PIECES));
  expect(survives(damaged, 250, parseProblem)).toBeGreaterThan(5);
});

it('reads or refuses a damaged file, and names the file', () => {
  const accepted = survives(fc.constantFrom(...FILES).chain(mutations), 800, (text) => {
    const document = new Document('p.yaml', text);
    try {
      read(document.value);
    } catch (error) {
      const located = document.locate(error);
      if (located instanceof LayerfitError) expect(located.place.file).toBe('p.yaml');
      throw located;
    }
  });
  expect(accepted).toBeGreaterThan(50);
});

it('reads or refuses any value under any key', () => {
  const keys = fc.constantFrom(...Object.keys(problemSchema.shape));
  const values = fc.oneof(
    fc.anything({ withBigInt: true, withMap: true, withNullPrototype: true, maxDepth: 2 }),
    fc.string({ unit: 'binary' }),
  );
  const changed = fc.tuple(keys, values).map(([key, value]) => ({ ...PROBLEM, [key]: value }));
  expect(survives(fc.oneof(changed, values), 800, read)).toBeGreaterThan(10);
});
