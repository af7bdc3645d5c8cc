/** The tables of Gauss collocation in the Legendre basis on [-1, 1], each rounded once. */
import { LayerfitError } from '../../errors.js';
import { Rational } from '../../language/expression/rational.js';
import { deriveQuadrature, gaussNodes } from './derive.js';
import { legendreJets } from './legendre.js';

export interface GaussElement {
  readonly order: number;
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
  readonly barycentric: readonly number[];
  /** Derivative d of Legendre polynomial j at node i is `jets[d][j][i]`. */
  readonly jets: readonly (readonly (readonly number[])[])[];
}

export function gaussElement(points: number): GaussElement {
  const fractions = gaussNodes(points);
  const { order, weights } = deriveQuadrature(fractions);
  if (order !== 2 * points)
    throw new LayerfitError('algebra-check', `${points} Gauss nodes gave order ${order}`);
  const nodes = fractions.map((node) => node.add(node).sub(Rational.ONE));
  const atNodes = nodes.map((node) => legendreJets(points, node));
  // The last polynomial vanishes at the true nodes; at these fractions it is about 1e-20.
  const entry = (d: number, j: number, i: number): number =>
    d === 0 && j === points ? 0 : atNodes[i][j][d].toNumber();
  return {
    order,
    nodes: nodes.map((node) => node.toNumber()),
    weights: weights.map((weight) => 2 * weight),
    barycentric: atNodes.map((jets) => Rational.ONE.div(jets[points][1]).toNumber()),
    jets: [0, 1, 2].map((d) => atNodes[0].map((_, j) => nodes.map((_, i) => entry(d, j, i)))),
  };
}
