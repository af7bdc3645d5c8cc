/** Schemes that solve a simpler equation exactly on each cell, which runs from x to x + d. */
import { combined, constant, jump, nodal, type UnequalRowFormula } from './equation.js';

export const elMistikawyWerle: UnequalRowFormula = ({ eps, a, b, f }, x, hm, hp) => {
  // w = y + G*s/A + c*(1 - exp(-A*s/eps)) at the distance s, with c set by the far value.
  const slopeOn = (d: number) => {
    const A = (a(x) + a(x + d)) / 2;
    const G = combined(
      [1 / 2, constant(f(x) + f(x + d))],
      [-b(x) / 2, nodal(0)],
      [-b(x + d) / 2, nodal(d)],
    );
    const gain = A / eps / -Math.expm1((-A * d) / eps);
    return combined([gain, nodal(d)], [-gain, nodal(0)], [(1 - gain * d) / A, G]);
  };
  return jump(slopeOn, hm, hp);
};

export const scharfetterGummel: UnequalRowFormula = ({ eps, a, da, b, f }, x, hm, hp) => {
  // w = J/A + c*exp(-A*s/eps), through both values.
  const fluxOn = (d: number) => {
    const A = a(x + d / 2);
    const z = (A * d) / eps;
    return combined([-A / Math.expm1(-z), nodal(d)], [-A / Math.expm1(z), nodal(0)]);
  };
  return combined(
    [2 / (hm + hp), jump(fluxOn, hm, hp)],
    [b(x) - da(x), nodal(0)],
    [-1, constant(f(x))],
  );
};
