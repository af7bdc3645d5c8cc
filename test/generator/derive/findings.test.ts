/** What a derivation keeps of its declaration, and what it says of it. */
import { describe, expect, it } from 'vitest';
import { printText } from '../../../generator/language/expression/print-text.js';
import { solve } from '../../../src/index.js';
import { CENTRAL, CURVATURE, declared, failure, shows } from '../../support/derivation.js';

describe('local names', () => {
  it('stay in the formulas and in the row', () => {
    const derivation = declared(`row: k*${CENTRAL}\nlocal: {z: a*h/(2*eps), k: z*coth(z)}`);
    expect(shows(derivation, 'The row', 'A', 'k*eps')).toBe(true);
    expect(derivation.scheme.row!.locals!.map(({ symbol }) => symbol)).toEqual(['z', 'k']);
  });

  it('are written out where they would cancel', () => {
    const weights = '{p: eps/h^2 - a/(2*h), q: b - 2*eps/h^2, r: eps/h^2 + a/(2*h)}';
    const { row } = declared(`row: p*y[-1] + q*y + r*y[1] = f\nlocal: ${weights}`).scheme;
    expect([row!.reaction, row!.convection].map((e) => printText(e))).toEqual(['b', 'a']);
  });

  it('keep a row within the limits that its expansion would break', () => {
    // Nine different divisors are one more than a row may hold itself.
    const names = Array.from({ length: 9 }, (_, k) => `p${k}`);
    const values = names.map((name, k) => `${name}: "1/(${k + 1} + h^2*a^2)"`);
    const row = (terms) => `row: ${CENTRAL} + h^2*(${terms.join(' + ')})*f`;
    expect(declared(`${row(names)}\nlocal: {${values}}`).scheme.row!.locals).toHaveLength(9);
    const written = values.map((entry) => entry.split('"')[1]);
    expect(failure(() => declared(row(written))).code).toBe('limit');
  });

  it.each(['fine', 'jump', 'piecewise', 'w', 'v'])('win over the word %s', (name) => {
    const text = `row: ${CENTRAL} + h^2*${name}*(f - b*y)\noptions: {${name}: 1}\nsteps: unequal`;
    expect(declared(text).scheme.options[0].name).toBe(name);
  });
});

describe('what a derivation says', () => {
  it('has every term of a limit, where the step stands beside z', () => {
    const layer = 'exp(x*(-a - sqrt(a^2 - 4*eps*b))/(2*eps))';
    const derivation = declared(
      `row: sigma*${CENTRAL}\nfit: {factor: sigma, exact-on: "${layer}"}`,
    );
    expect(shows(derivation, 'Limits of the factor', 'sigma', '1 + z*a*h/(3*eps) - z^2/3')).toBe(
      true,
    );
  });

  it('gives no name two meanings', () => {
    const text = `row: sigma*${CENTRAL} + z*tau*h^2*f\nlocal: {z: a^2 + 2, tau: a + b}\nfit: {factor: sigma, exact-on: exp(-a*x/eps)}`;
    const defined = declared(text).steps.flatMap(({ formulas }) =>
      formulas.map(({ left }) => printText(left)),
    );
    expect(defined.filter((name) => /^(z|tau)/.test(name))).toEqual([
      'z',
      'tau',
      'z_own',
      'tau_own',
    ]);
  });

  it("scales a tension spline's source to f", () => {
    const basis = '[1, x, sinh(x*sqrt(-b/eps)), cosh(x*sqrt(-b/eps))]';
    const derivation = declared(
      `row: spline(y) = spline(M)\nspline: {basis: ${basis}}\n${CURVATURE}\nwithout: [a]`,
    );
    const { text, formulas } = derivation.steps.find(({ title }) => title === 'The row')!;
    expect(text).toContain('H tends to f.');
    expect(printText(formulas[4].right)).toBe('w_c*f + w_m*(f[-1] + f[1])');
  });

  it('does not say that a source tends to f when it tends to a multiple', () => {
    const { steps } = declared('row: (1 + a^2)*(eps*D2(y) + a*D1(y) + b*y - f) = 0');
    expect(steps.find(({ title }) => title === 'The row')!.text).toContain('a multiple of f');
  });

  it.each([
    ['local: {k: a}', 'local.k'],
    ['spline: {basis: [1, x, x^2, x^3]}', 'spline'],
    ["eliminate: [y''']", 'eliminate.0'],
    ['product-rule: false', 'product-rule'],
    ['cell: {basis: [1, x]}', 'cell'],
    [`derivatives: {"y'": D1(y)}`, "derivatives.y'"],
  ])('warns, in every solve too, that %s has no effect', (entry, path) => {
    const { scheme } = declared(`row: ${CENTRAL}\n${entry}`);
    const problem = { equation: "y'' = 1", domain: [0, 1], left: 0, right: 0 };
    expect(solve(problem as any, { scheme }).warnings).toEqual([
      expect.stringContaining(`the entry ${path} has no effect`),
    ]);
  });

  it('does not warn of an idle entry that is inherited', () => {
    expect(
      declared(`extends: mixed-spline\nrow: sigma*${CENTRAL} + (gamma + 2)*alpha*beta*y`).scheme
        .warnings,
    ).toBeUndefined();
  });
});
