/** The wording that the warnings share. */
import type { Solve } from './solve.js';

/** A larger n than this is no advice. */
const MOST_ADVISED = 10_000_000;
const MOST_ADVISED_COSTLY = 1_000_000;

export const brief = (value: number): string => {
  const rounded = Number(value.toPrecision(3));
  return Math.abs(rounded) >= 1e5 || (rounded !== 0 && Math.abs(rounded) < 1e-3)
    ? rounded.toExponential()
    : String(rounded);
};

export const shareOfSize = (share: number): string =>
  share > 1
    ? "more than the solution's size"
    : `about ${Number((100 * share).toPrecision(2))}% of the solution's size`;

/**
 * What to do: the first of 2n, 4n, ... that `isEnough`, given how many times finer it is (a
 * multiple of n keeps shifted nodes on nodes), then the other remedies, then the adaptive solver.
 */
export function remedy(
  { x, equation, method }: Solve,
  isEnough: (finer: number) => boolean,
  others: readonly string[] = [],
): string {
  const n = x.length - 1;
  const most = method.tableau || equation.shifted.length > 0 ? MOST_ADVISED_COSTLY : MOST_ADVISED;
  let finer = 2;
  while (n * finer <= most && !isEnough(finer)) finer *= 2;
  const choices = [...(n * finer <= most ? [`n = ${n * finer}`] : []), ...others];
  return `Use ${choices.map((choice) => `${choice}, or `).join('')}the adaptive solver (name no scheme).`;
}

/** A layer-adapted mesh, for this scheme if it takes one. Nothing if one is in use. */
export function layerMesh({ method }: Solve): string[] {
  if (method.mesh === 'shishkin' || method.mesh === 'bakhvalov') return [];
  return [method.unequalSteps ? 'a bakhvalov mesh' : 'central on a bakhvalov mesh'];
}
