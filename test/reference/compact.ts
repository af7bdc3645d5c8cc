/** Rows of high order on three points, whose weights are solved for at each node. */
import { centred, combined, lowerTerms, nodal, secondDifference } from './equation.js';
import type { Row, RowFormula, UnequalRowFormula } from './equation.js';
import { solveDense } from './solve.js';

/** s^k and its first two derivatives. */
const monomial = (k: number, s: number) => [
  s ** k,
  k < 1 ? 0 : k * s ** (k - 1),
  k < 2 ? 0 : k * (k - 1) * s ** (k - 2),
];

/** For a = 0. */
export const numerov: UnequalRowFormula = (equation, x, hm, hp) => {
  const [points, D2] = [[-hm, 0, hp], secondDifference(hm, hp)];
  const weights = solveDense(
    [2, 3, 4].map((k) => [
      ...points.map((d) => monomial(k, d)[2]),
      D2[0] * (-hm) ** k + D2[2] * hp ** k,
    ]),
  );
  return combined(
    [equation.eps, D2],
    ...points.map((d, j): [number, Row] => [
      weights[j],
      lowerTerms(equation, x + d, [0, 0, 0, 0], nodal(d)),
    ]),
  );
};

export const hodie: UnequalRowFormula = ({ eps, a, b, f }, x, hm, hp) => {
  const points = [-hm, 0, hp];
  const exactness = [0, 1, 2, 3, 4].map((k) => [
    ...points.map((d) => d ** k),
    ...points.map((d) => {
      const [y, dy, d2y] = monomial(k, d);
      return -(eps * d2y + a(x + d) * dy + b(x + d) * y);
    }),
    0,
  ]);
  const [pm, p0, pp, qm, q0, qp] = solveDense([...exactness, [0, 0, 0, 1, 1, 1, 1]]);
  return [pm, p0, pp, qm * f(x - hm) + q0 * f(x) + qp * f(x + hp)];
};

const BINOMIALS = [[1], [1, 1], [1, 2, 1], [1, 3, 3, 1], [1, 4, 6, 4, 1]];

export const sixthOrderCompact: RowFormula = (equation, x, h) => {
  const [a, b, f] = ['a', 'b', 'f'].map((name) =>
    ['', 'd', 'd2', 'd3', 'd4'].map((prefix) => equation[prefix + name](x)),
  );
  /** D0 and D2 where y and y' are given, and the source is f times `driven`. */
  const differences = (y: number, dy: number, driven: number) => {
    const d = [y, dy];
    BINOMIALS.forEach((binomials, k) => {
      const terms = binomials.map((c, j) => c * (a[j] * d[k - j + 1] + b[j] * d[k - j]));
      d[k + 2] = terms.reduce((rest, term) => rest - term, driven * f[k]) / equation.eps;
    });
    return [
      d[1] + (h ** 2 * d[3]) / 6 + (h ** 4 * d[5]) / 120,
      d[2] + (h ** 2 * d[4]) / 12 + (h ** 4 * d[6]) / 360,
    ];
  };
  // D0 = u0*y' + v0*y + w0 and D2 = u2*y' + v2*y + w2, from which y' is eliminated.
  const [[u0, u2], [v0, v2], [w0, w2]] = [
    differences(0, 1, 0),
    differences(1, 0, 0),
    differences(0, 0, 1),
  ];
  return centred(u0, -u2, u2 * v0 - u0 * v2, u0 * w2 - u2 * w0, h);
};
