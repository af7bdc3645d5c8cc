/** Searches a range for a point where an expression is not finite, with its ends or without. */
import { hasPoleAtEnd } from '../../../poles.js';
import type { Expr } from '../../expression/expr.js';
import { intervalBounds } from '../../expression/interval.js';
import { stableForm } from '../../expression/stable-forms.js';
import { X, type Problem } from '../problem.js';
import { singularityFinder } from '../singularity.js';
import type { Setting } from './setting.js';

export type PoleSearch = (setting: Setting, range?: readonly number[]) => number | undefined;

/** Distances into an infinite range. Beyond them, the solver finds what is left. */
const REACHES = Array.from({ length: 12 }, (_, k) => (k === 0 ? 0 : 16 ** (k - 1)));

/** With `keepsSign`, a jump across zero counts too. A pole at a singular end does not count. */
export function poleSearch(problem: Problem, e: Expr, keepsSign = false): PoleSearch {
  const find = singularityFinder(problem, e, keepsSign);
  const bounds = intervalBounds(stableForm(e), X, [...problem.parameters.keys()]);

  /** Far out an expression may overflow, which does no harm if the solution has settled before. */
  const outwards = (
    { parameters, valueOf }: Setting,
    start: number,
    way: number,
  ): number | undefined => {
    for (let k = 1; k < REACHES.length; k++) {
      const [near, far] = [k - 1, k].map((j) => start + way * REACHES[j] * (1 + Math.abs(start)));
      const x = find(Math.min(near, far), Math.max(near, far), parameters);
      if (x === undefined) continue;
      const overflows = [0.9, 0.99, 0.5].some((share) => {
        const size = Math.abs(valueOf(e, near + share * (x - near)));
        return !(size > 1e-100 && size < 1e100);
      });
      return k > 1 && overflows ? undefined : x;
    }
    return undefined;
  };

  return (setting, range = setting.ends) => {
    const { ends, parameters, takesSingularEnds, inDoubles } = setting;
    const isFinite = Number.isFinite(range[1] - range[0]);
    const whole = isFinite ? find(range[0], range[1], parameters, inDoubles) : undefined;
    if (isFinite && (whole === undefined || !takesSingularEnds)) return whole;
    const [from, to] = range.map((x, side) => {
      if (x !== ends[side] || !hasPoleAtEnd(bounds, ends, side, parameters)) return x;
      const inset = 1e-9 * (isFinite ? range[1] - range[0] : 1) + 1e-12 * Math.abs(x);
      return side === 0 ? x + inset : x - inset;
    });
    if (isFinite) return find(from, to, parameters);
    const start = [from, to].find(Number.isFinite) ?? 0;
    return (
      (to === Infinity ? outwards(setting, start, 1) : undefined) ??
      (from === -Infinity ? outwards(setting, start, -1) : undefined)
    );
  };
}
