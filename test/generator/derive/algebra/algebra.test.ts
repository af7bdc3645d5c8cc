import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Argument, Z } from '../../../../generator/derive/algebra/argument.js';
import { Atoms, tidy } from '../../../../generator/derive/algebra/atoms.js';
import { limitAtZero } from '../../../../generator/derive/algebra/expansion.js';
import { familiar } from '../../../../generator/derive/algebra/hyperbolic-form.js';
import { vanishes } from '../../../../generator/derive/algebra/square-identities.js';
import { evaluate } from '../../../../generator/language/expression/evaluate.js';
import { printText } from '../../../../generator/language/expression/print-text.js';
import { packScheme, unpackScheme } from '../../../../generator/derive/declaration/packed.js';
import { areEqual, builtin, formula } from '../../../support/derivation.js';

const { tree } = fc.letrec<{ tree: string }>((tie) => ({
  tree: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('a', 'b', 'h', 'eps', "y'", 'alpha', '2', '(1/3)', 'exp(a)', 'abs(-2*h*b)'),
    fc.tuple(tie('tree'), fc.constantFrom(...'+-*+-*'), tie('tree')).map((p) => `(${p.join('')})`),
    fc.tuple(tie('tree'), tie('tree')).map(([p, q]) => `(${p}/(3 + ${q}^2))`),
  ),
}));

const VALUES = { a: -0.7, b: 1.3, h: 0.4, eps: 0.9, "y'": -1.1, alpha: 0.6 };

it('keeps the value of an expression through each normal form', () => {
  fc.assert(
    fc.property(tree, (text) => {
      const [e, atoms] = [formula(text), new Atoms()];
      const value = (form) => evaluate(form, (name) => VALUES[name]);
      for (const form of [
        tidy(e),
        atoms.toExpr(atoms.toRatio(e)),
        atoms.toExpr(atoms.toPolynomial(e)),
      ])
        expect(value(form)).toBeCloseTo(value(e), 9);
    }),
    { seed: 2, numRuns: 120 },
  );
});

it('tells equal rational functions from unequal ones', () => {
  expect(areEqual(formula('((a+b)/(eps*h))^2'), formula('(a^2+2*a*b+b^2)/eps^2/h^2'))).toBe(true);
  expect(areEqual(formula('((a+b)/(eps*h))^2'), formula('(a+b)^2*eps^2*h^2'))).toBe(false);
  expect(areEqual(formula('a + 1e-40*b'), formula('a'))).toBe(false);
});

it.each([
  ['(k/sin(k) - 1)/k^2', '1/6'],
  ['(1 - k*cot(k))/k^2', '1/3'],
  ['k/tanh(k)', '1'],
  ['(exp(a*k) - 1 - a*k)/k^2', 'a^2/2'],
  ['cos(k)/k', undefined],
])('finds the limit of %s', (text, limit) => {
  const atoms = new Atoms();
  const found = limitAtZero(atoms, formula(text), 'k');
  expect(found && printText(atoms.toExpr(found))).toBe(limit);
});

describe('functions of one argument', () => {
  const expressed = (text: string) => {
    const [atoms, e] = [new Atoms(), formula(text)];
    return { atoms, value: Argument.in(atoms, e)!.express(atoms.toRatio(e)) };
  };

  it.each([
    ['coth(a*h/2) - (exp(a*h) + 1)/(exp(a*h) - 1)', true],
    ['cos(3*h) - 4*cos(h)^3 + 3*cos(h)', true],
    ['sinh(2*h*sqrt(b)) - 2*sinh(h*sqrt(b))*cosh(h*sqrt(b))', true],
    ['coth(a*h) - (exp(a*h) + 1)/(exp(a*h) - 1)', false],
  ])('decides whether %s is 0', (text, isZero) => {
    const { atoms, value } = expressed(text);
    expect(vanishes(atoms, value)).toBe(isZero);
  });

  it.each([
    ['a*h/2*(exp(a*h) - exp(-a*h))/(exp(a*h) - 2 + exp(-a*h))', 'z*coth(z)'],
    ['(a*h)^2/(exp(a*h) - 2 + exp(-a*h))', 'z^2/sinh(z)^2'],
  ])('writes %s as %s', (text, form) => {
    const { atoms, value } = expressed(text);
    expect(printText(familiar(atoms, value).form).replaceAll(Z, 'z')).toBe(form);
  });
});

it('packs a scheme as plain data, and loses nothing', () => {
  const { scheme } = builtin('fitted-fourth-order');
  expect(unpackScheme(JSON.parse(JSON.stringify(packScheme(scheme))))).toEqual(scheme);
});
