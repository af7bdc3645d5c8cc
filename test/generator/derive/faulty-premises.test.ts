/** Faults in fits, cells, weak forms and switches, each refused with its place and its cause. */
import { expect, it } from 'vitest';
import { CENTRAL, declared, failure, GALERKIN } from '../../support/derivation.js';

const FIT = (factors, functions) =>
  `row: s*eps*D2(y) + t*a*D1(y) + b*y = f\nfit: {factor: [${factors}], exact-on: [${functions}]}`;
const CELL = (entries) => `row: jump(w') = 0\ncell: {${entries}}`;
const WEAK = (entries) => `weak: {form: "${GALERKIN}", ${entries}}`;

it.each([
  [FIT('s, t', 'x^2'), /^fit: these functions do not fix t/],
  [FIT('s, t', 'x, x^2, x^3'), /^fit.exact-on: no values of s, t make the row exact on all/],
  [FIT('s, t, u', 'x, x^2'), /^fit.factor: u is not in the row/],
  [
    FIT('s, t', 'x, x^2').replace('t*a', 's*t*a'),
    /^fit: the row must be linear in the factors together/,
  ],
  [FIT('s, s', 'x'), /^fit.factor.1: s is declared twice/],
  [
    CELL('equation: "eps*w\' + a*w = f"'),
    /^cell.equation: two end values need an equation with w''/,
  ],
  [CELL('equation: "eps*w\'\' + w^2 = f"'), /^cell.equation: expected p\*w''/],
  [CELL('equation: "eps*w\'\' + x*w = f"'), /^cell.equation: .* constant in the cell/],
  [CELL('equation: "eps*w\'\' = f*exp(x)"'), /^cell.equation: the right side must be a polynomial/],
  [CELL('basis: [1, x, x^2]'), /^cell.basis: a basis has two functions, or four/],
  [CELL('basis: [1, 2]'), /^cell: no single w of this kind/],
  [CELL(''), /^cell: give one of the keys equation and basis/],
  [`${CELL('equation: "w\'\' = J"')}\nlocal: {"J[j]": "f[j]*w'"}`, /needs w itself/],
  [`${CELL('basis: [1, x]')}\noptions: {w: 1}`, /^cell: w names a function here/],
  ["row: w' = f\ncell: {basis: [1, x]}", /^row: w' has a value on each side of the node/],
  [WEAK('quadrature: gauss'), /^weak.quadrature: expected midpoint, trapezoid, simpson or a list/],
  [WEAK('quadrature: [0, 2]'), /^weak.quadrature.1: a point is a simple fraction from 0 to 1/],
  [WEAK('quadrature: [0, 0]'), /^weak.quadrature: a point is given twice/],
  [WEAK('quadrature: simpson, interpolation: [0]'), /^weak: give one of the keys/],
  [
    WEAK('interpolation: [0]').replace('- f)', '- f/(1 + x))'),
    /^weak.form: .* cannot be integrated exactly/,
  ],
  [
    'weak: {form: y - f, quadrature: simpson}',
    /^weak.form: the form must hold the test function v/,
  ],
  [`${WEAK('quadrature: simpson')}\nrow: ${CENTRAL}`, /^weak: give "row" or "weak"/],
  [`row: ${CENTRAL} + piecewise(f, y > 0, 0)`, /^row: a condition cannot hold y/],
  [`row: ${CENTRAL} + h*piecewise(f, fine, 0)`, /^row: fine is a part of a graded mesh/],
  [
    `row: ${CENTRAL} + piecewise(${[1, 2, 3, 4, 5, 6, 7].map((k) => `f, a < ${k}`)}, 0)`,
    /may switch on 6 conditions/,
  ],
  ['row: corrected(corrected(corrected(D2(y)))) = f', /may reach derivative 6/],
  [`row: y'' = f\nderivatives: {"y'''": D2(y)}`, /^derivatives.y''': expected y' or y''/],
  [`row: y'' = f\nderivatives: {"y''": "y''"}`, /^derivatives: these do not fix y''/],
  ['extends: terminal-point\nextrapolate: 2', /^extrapolate: a driver lays out its own mesh/],
  [`row: 2*${CENTRAL}\nextrapolate: true`, /^extrapolate: the row does not converge/],
  [
    'extends: upwind\nextrapolate: 1\nclaims: {order: 1}',
    /the order is 2: before extrapolation it is 1/,
  ],
])('refuses %s', (text, message) => {
  expect(failure(() => declared(text))).toMatchObject({
    exitCode: 2,
    message: expect.stringMatching(message),
  });
});
