/** A mesh that is given node by node. */
import { LayerfitError } from '../../../../generator/errors.js';
import type { LinearEquation } from '../../equation.js';
import { roundingOf } from './layers.js';
import type { GivenMesh, Mesh } from './rule.js';

/** A step is fine below this share of the mean, which equal steps typed to a few digits never are. */
const FINE_STEP = 0.9;

export function meshOfNodes(
  domain: Pick<LinearEquation, 'from' | 'to'>,
  { name, nodes }: GivenMesh,
): Mesh {
  const { from, to } = domain;
  const x = Float64Array.from(nodes);
  const n = x.length - 1;
  const misfit = Math.max(Math.abs(x[0] - from), Math.abs(x[n] - to));
  if (misfit > roundingOf(domain) || x[1] <= from || x[n - 1] >= to)
    throw new LayerfitError(
      'invalid-option',
      `the nodes of the ${name} mesh run from ${x[0]} to ${x[n]}, but the domain is [${from}, ${to}]`,
    );
  [x[0], x[n]] = [from, to];
  const longest = (FINE_STEP * (to - from)) / n;
  const isFine = (cell: number): boolean => x[cell + 1] - x[cell] < longest;
  return { x, fineAt: (at) => Number(isFine(Math.ceil(at) - 1) && isFine(Math.floor(at))) };
}
