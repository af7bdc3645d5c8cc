/** The Legendre polynomials and their derivatives, at points of an element. */
import type { Rule } from '../../../../../generated/adaptive/rule.js';
import { basisAt, HIGHEST_ORDER } from '../../problem/legendre.js';

/** By order, the derivatives of the Legendre polynomials at one point. */
export type Basis = readonly Float64Array[];

export function basisFor(degree: number, t: number, highest = HIGHEST_ORDER, out?: Basis): Basis {
  const basis = out ?? Array.from({ length: highest + 1 }, () => new Float64Array(degree + 1));
  for (let order = 0; order <= highest; order++) basisAt(basis[order], degree, t, order);
  return basis;
}

const TABLES = new Map<Rule, Basis[]>();

/** At each node, then at the left end and at the right. */
export function basesOf(rule: Rule): Basis[] {
  let bases = TABLES.get(rule);
  if (!bases)
    TABLES.set(rule, (bases = [...rule.nodes, -1, 1].map((t) => basisFor(rule.points, t))));
  return bases;
}

const spare = new Float64Array(32);

/** Writes the weighted sum of the basis at some positions; with none given, at the nodes. */
export function weightedBasis(
  out: Basis,
  rule: Rule,
  highest: number,
  weights: Float64Array,
  positions?: Float64Array,
): Basis {
  const [{ points }, bases] = [rule, basesOf(rule)];
  for (let order = 0; order <= highest; order++) {
    const sums = out[order].fill(0);
    for (let i = 0; i < weights.length; i++) {
      if (positions) basisAt(spare, points, positions[i], order);
      const values = positions ? spare : bases[i][order];
      for (let j = order; j <= points; j++) sums[j] += weights[i] * values[j];
    }
  }
  return out;
}
