/** The packages can be silently wrong, so here they are made wrong, and must be found out. */
import { afterEach, expect, it, vi } from 'vitest';
import { PACKAGES } from '../../../generator/derive/cas/nerdamer.js';
import { math } from '../../../generator/language/expression/mathjs.js';
import { quotientOf } from '../../../generator/derive/safe/quotient.js';
import * as ranges from '../../../generator/derive/safe/piecewise-forms.js';
import { SafeForms } from '../../../generator/derive/safe/safe-forms.js';
import { safeFunction } from '../../../generator/derive/safe/safe-function.js';
import { Argument } from '../../../generator/derive/algebra/argument.js';
import { Atoms } from '../../../generator/derive/algebra/atoms.js';
import { mul } from '../../../generator/language/expression/expr.js';
import { printText } from '../../../generator/language/expression/print-text.js';
import { rewrite } from '../../../generator/language/expression/traverse.js';
import { branchingSource } from '../../../generator/optimise/branching.js';
import { CENTRAL, declared, failure, formula } from '../../support/derivation.js';

afterEach(() => vi.restoreAllMocks());

const FITTED = `row: sigma*${CENTRAL}\nfit: {factor: sigma, exact-on: exp(-a*x/eps)}`;
const SPLINE = `row: spline(y) = spline(M)
spline: {basis: [1, x, sin(k*x), cos(k*x)]}
local: {"M[j]": "eps*M[j] + a[j]*D1(y[j]) + b[j]*y[j] = f[j]"}`;
const CELL = `row: jump(w') = 0\ncell: {equation: "eps*w'' + a*w' = f - b*y[0]"}`;
const WEAK = `weak: {form: "-eps*y'*v' + (a*y' + b*y - f)*v", quadrature: trapezoid}`;

/** Spoils the answers to one kind of request, by far less than doubles could show. */
function corrupt(name: keyof typeof PACKAGES, kind: RegExp) {
  const honest = PACKAGES[name];
  vi.spyOn(PACKAGES, name).mockImplementation((request) => {
    const answer = honest(request);
    return kind.test(request) ? `${answer.replace(/^\[|\]$/g, '')}+v0/10^30` : answer;
  });
}

const TASKS = [
  ['expansion', /^expand\((?!det)/, FITTED, 'The row'],
  ['solution', /^solve/, FITTED, 'The fitting factor'],
  ['determinant', /determinant/, SPLINE, 'The spline relation'],
  ['root', /^solve.*\^2-/, CELL, 'Values of the cell function'],
  ['integral', /^integrate/, WEAK, 'The quadrature rule'],
] as const;

it.each(TASKS)('a wrong %s from both nerdamers stops the derivation', (_, kind, text) => {
  corrupt('nerdamer', kind);
  corrupt('nerdamer-prime', kind);
  expect(failure(() => declared(text))).toMatchObject({ code: 'algebra-check', exitCode: 3 });
});

it.each(TASKS)(
  'a wrong %s from nerdamer is replaced by that of its fork',
  (_, kind, text, title) => {
    const honest = declared(text).scheme;
    corrupt('nerdamer', kind);
    const { scheme, steps } = declared(text);
    expect(steps.find((step) => step.title === title)!.by).toBe('nerdamer-prime');
    expect(scheme).toEqual(honest);
  },
);

it('reports what each package threw, and no failed check', () => {
  for (const name of ['nerdamer', 'nerdamer-prime'] as const)
    vi.spyOn(PACKAGES, name).mockImplementation(() => {
      throw new RangeError(`${name.length} is too deep`);
    });
  expect(failure(() => declared(FITTED)).reason).toBe(
    'could not expand the row: nerdamer stopped with "8 is too deep", and nerdamer-prime stopped with "14 is too deep"',
  );
});

it('takes no wrong form of a sum from either package', () => {
  // The offers for a sum are remembered, so this row has one that no other test has.
  const text = `row: ${CENTRAL} + h^2*(a[1]*f[1] + a[1]*f[-1] + a[-1]*f[1] + a[-1]*f[-1])/7`;
  vi.spyOn(PACKAGES, 'nerdamer').mockImplementation((request) =>
    request.startsWith('factor') ? 'v0' : PACKAGES['nerdamer-prime'](request),
  );
  const simplify = vi.spyOn(math, 'simplify').mockReturnValue(math.parse('v0') as any);
  const { cost, costBefore } = declared(text);
  expect(simplify).toHaveBeenCalled();
  expect(cost).toEqual(costBefore);
});

it.each([`row: ${CENTRAL}`, 'collocation: {equal: 3}'])(
  'wrong weights from mathjs stop %s',
  (text) => {
    const honest = math.lusolve;
    vi.spyOn(math, 'lusolve').mockImplementation(((matrix, right) =>
      math.multiply(honest(matrix, right), math.fraction(1000001, 1000000))) as any);
    expect(failure(() => declared(text)).code).toBe('algebra-check');
  },
);

it('a series that is slightly wrong is not let into a kernel', () => {
  const [atoms, e] = [new Atoms(), formula('a*h*coth(a*h)')];
  const quotient = quotientOf(Argument.in(atoms, e)!.express(atoms.toRatio(e)));
  expect(branchingSource(safeFunction(quotient, 'it')).body.join()).toContain('1 / 3');
  const honest = ranges.statementsFor;
  const spoiled = (e) =>
    rewrite(e, (part) => (printText(part) === '1/3' ? formula('0.33333333') : undefined));
  vi.spyOn(ranges, 'statementsFor').mockImplementation((...args) =>
    honest(...args)?.map((statement: any) =>
      statement.then?.[0].returns
        ? { ...statement, then: [{ returns: spoiled(statement.then[0].returns) }] }
        : statement,
    ),
  );
  expect(failure(() => safeFunction(quotient, 'it')).code).toBe('algebra-check');
});

it('a safe form that is not the proved row is not let into a kernel', () => {
  const honest = SafeForms.prototype.overLeadingTerm;
  vi.spyOn(SafeForms.prototype, 'overLeadingTerm').mockImplementation(function (
    this: any,
    value,
    z,
  ) {
    return honest.call(this, value, mul(formula('1.000001'), z));
  });
  expect(failure(() => declared('extends: fitted-two-roots')).reason).toContain(
    'differs from the row',
  );
});
