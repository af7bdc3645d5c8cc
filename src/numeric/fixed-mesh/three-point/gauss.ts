import { lagrangeBasis, type CollocationRule } from '../collocation/interval.js';

/** The Legendre polynomial of this degree, and its derivative, at t. */
function legendre(degree: number, t: number): [number, number] {
  let [previous, value] = [1, t];
  for (let k = 2; k <= degree; k++)
    [previous, value] = [value, ((2 * k - 1) * t * value - (k - 1) * previous) / k];
  return [value, (degree * (t * value - previous)) / (t * t - 1)];
}

/** Collocation at the Gauss points, of order `2*count`. */
export function gaussRule(count: number): CollocationRule {
  const roots = Array.from({ length: count }, (_, k) => {
    let t = -Math.cos((Math.PI * (k + 0.75)) / (count + 0.5));
    for (let step = 0; step < 6; step++) {
      const [value, slope] = legendre(count, t);
      t -= value / slope;
    }
    return t;
  });
  const nodes = roots.map((t) => (1 + t) / 2);
  const weights = roots.map((t) => 1 / ((1 - t * t) * legendre(count, t)[1] ** 2));
  const stages = nodes.map((end) => {
    const bases = nodes.map((t) => lagrangeBasis(nodes, end * t));
    return nodes.map(
      (_, j) => end * bases.reduce((sum, basis, k) => sum + weights[k] * basis[j], 0),
    );
  });
  return { nodes, stages, weights };
}
