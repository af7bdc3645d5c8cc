/** Measures values against the check solve, which is refined until the verdict is safe. */
import type { LinearEquation } from '../../../equation.js';
import type { Flank } from '../../mesh/layers.js';
import { intervalAt } from '../../mesh/interval-search.js';
import type { Solve } from '../solve.js';
import { checkMesh, comparedNodes, halved } from './mesh.js';
import { checkSolve } from './solve.js';

/** A check solve on one mesh. */
export interface Check {
  readonly mesh: readonly number[];
  /** The largest |y|. */
  readonly size: number;
  at(x: number): number;
}

export interface Gap {
  /** The largest difference, as a share of the solution's size. Infinite if it is not a number. */
  readonly share: number;
  readonly x: number;
}

export interface Comparison extends Gap {
  /** `unknown` if the check solve did not settle. */
  readonly verdict: 'within' | 'beyond' | 'unknown';
  readonly check: Check;
}

export function checkOn(equation: LinearEquation, mesh: readonly number[]): Check {
  const y = checkSolve(equation, mesh);
  return {
    mesh,
    size: y.reduce((size, value) => Math.max(size, Math.abs(value)), 0),
    at(x) {
      const i = intervalAt(mesh, x);
      return y[i] + ((y[i + 1] - y[i]) * (x - mesh[i])) / (mesh[i + 1] - mesh[i]);
    },
  };
}

export function gapTo(
  check: Check,
  points: readonly number[],
  valueAt: (x: number, k: number) => number,
): Gap {
  let [largest, where] = [0, points[0]];
  points.forEach((x, k) => {
    const gap = Math.abs(valueAt(x, k) - check.at(x));
    if (gap > largest || Number.isNaN(gap)) [largest, where] = [gap, x];
  });
  const share = largest === 0 ? 0 : largest / check.size;
  return { share: Number.isNaN(share) ? Infinity : share, x: where };
}

export interface Effort {
  /** No gap is believed on fewer cells: the check may have missed what the scheme resolves. */
  readonly least: number;
  readonly most: number;
}

/** Is the gap that `measure` finds within `limit`? The check's own change on halving is its doubt. */
export function compare(
  equation: LinearEquation,
  start: Check,
  measure: (check: Check) => Gap,
  limit: number,
  { least, most }: Effort,
): Comparison {
  for (let coarse = start; ;) {
    const check = checkOn(equation, halved(coarse.mesh));
    const doubt = gapTo(check, coarse.mesh, coarse.at).share;
    const gap = measure(check);
    const cells = check.mesh.length;
    const settled = doubt < Math.min(Math.max(limit, gap.share / 4), 0.25);
    if (gap.share + doubt <= limit) return { ...gap, verdict: 'within', check };
    if (settled && cells >= least && gap.share - doubt > limit) {
      return { ...gap, verdict: 'beyond', check };
    }
    if (2 * cells > most) {
      return {
        ...gap,
        verdict: !settled ? 'unknown' : gap.share > limit ? 'beyond' : 'within',
        check,
      };
    }
    coarse = check;
  }
}

/** Bounds on the cells of the check solve, which grows only while it disagrees. */
const CELLS = { floor: 2048, cap: 16_384, capWithShifts: 4096 };

/** Is the error of a scheme's nodal values within `limit`? */
export function errorOf(solve: Solve, flanks: readonly Flank[], limit: number): Comparison {
  const { equation, x, y } = solve;
  const nodes = comparedNodes(solve, flanks);
  const points = nodes.map((i) => x[i]);
  const cap = equation.shifted.length > 0 ? CELLS.capWithShifts : CELLS.cap;
  return compare(
    equation,
    checkOn(equation, checkMesh(equation, flanks, points)),
    (check) => gapTo(check, points, (_, k) => y[nodes[k]]),
    limit,
    { least: x.length, most: Math.min(cap, Math.max(CELLS.floor, 8 * x.length)) },
  );
}
