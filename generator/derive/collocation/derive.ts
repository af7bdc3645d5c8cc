/** The collocation family: from its nodes to a tableau, in exact arithmetic. */
import type { Fraction, Matrix } from 'mathjs';
import { LayerfitError } from '../../errors.js';
import { math } from '../../language/expression/mathjs.js';
import { Rational } from '../../language/expression/rational.js';
import type { Tableau } from '../declaration/tableau.js';

// Gauss nodes are irrational, so they are held to this many bits, and a quadrature condition counts
// as met if it is off by less than a double could show.
const NODE_BITS = 72n;
const NEGLIGIBLE = 2 ** -62;

const toFraction = (value: Rational): Fraction => math.fraction(value.toString());
// lusolve leaves a plain 0 where it has nothing to compute.
const fromFraction = (value: Fraction | 0): Rational =>
  Rational.parse(math.fraction(value).toFraction());

/** The integral of t^power from 0 to `upTo`. */
const moment = (power: number, upTo: Rational): Rational =>
  upTo.pow(power + 1).div(Rational.of(power + 1));

/** By how much the weights miss that integral. */
const defect = (
  nodes: readonly Rational[],
  weights: readonly Rational[],
  power: number,
  upTo: Rational,
): Rational =>
  nodes.reduce((rest, node, j) => rest.sub(weights[j].mul(node.pow(power))), moment(power, upTo));

const rounded = (values: readonly Rational[]): number[] => values.map((v) => v.toNumber());

interface Quadrature extends Pick<Tableau, 'weights' | 'order'> {
  /** The weights for the integral from 0 to another point than 1. */
  readonly weightsUpTo: (upTo: Rational) => Rational[];
}

/** The rule on these nodes, which increase within [0, 1]. */
export function deriveQuadrature(nodes: readonly Rational[]): Quadrature {
  const increasing = nodes.every((node, k) => k === 0 || node.sub(nodes[k - 1]).sign > 0);
  const last = nodes.at(-1);
  if (!last || !increasing || nodes[0].sign < 0 || last.sub(Rational.ONE).sign > 0)
    throw new LayerfitError('invalid-scheme', 'collocation nodes must increase within [0, 1]');

  const powers = nodes.map((_, power) => power);
  const vandermonde = powers.map((power) => nodes.map((node) => toFraction(node.pow(power))));
  const factors = math.lup(math.matrix(vandermonde));
  const weightsUpTo = (upTo: Rational): Rational[] => {
    const moments = powers.map((power) => toFraction(moment(power, upTo)));
    const column = math.lusolve(factors, math.matrix(moments)) as Matrix;
    const weights = (column.toArray().flat() as Fraction[]).map(fromFraction);
    if (powers.some((power) => !defect(nodes, weights, power, upTo).isZero))
      throw new LayerfitError('algebra-check', 'collocation weights failed their exact check');
    return weights;
  };

  // A collocation method has the order of its quadrature rule, which is at most twice its nodes.
  const weights = weightsUpTo(Rational.ONE);
  const isExactOn = (power: number): boolean =>
    defect(nodes, weights, power, Rational.ONE).abs().toNumber() < NEGLIGIBLE;
  let order = nodes.length;
  while (order < 2 * nodes.length && isExactOn(order)) order++;
  return { weights: rounded(weights), order, weightsUpTo };
}

export function deriveTableau(nodes: readonly Rational[]): Tableau {
  const { weights, order, weightsUpTo } = deriveQuadrature(nodes);
  const stages = nodes.map((node) => rounded(weightsUpTo(node)));
  return { nodes: rounded(nodes), stages, weights, order };
}

/** The Gauss-Legendre nodes in [0, 1], as fractions far closer to them than doubles are. */
export function gaussNodes(count: number): Rational[] {
  const unit = 1n << NODE_BITS;
  return Array.from({ length: count }, (_, k) => {
    const start = -Math.cos((Math.PI * (k + 0.75)) / (count + 0.5));
    let t = BigInt(Math.round(start * 2 ** 40)) << (NODE_BITS - 40n);
    // Newton's method in fixed point; the start has 3 digits, and each step doubles them.
    for (let step = 0; step < 6; step++) {
      let [before, value] = [unit, t];
      for (let j = 1n; j < count; j++)
        [before, value] = [value, (((2n * j + 1n) * t * value) / unit - j * before) / (j + 1n)];
      t -= (value * (t * t - unit * unit)) / (BigInt(count) * (t * value - before * unit));
    }
    return Rational.of(t + unit, 2n * unit);
  });
}
