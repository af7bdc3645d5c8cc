/**
 * Warnings for a named scheme on a given mesh. The causes are read off the row and the equation;
 * a small check solve then says whether they matter here, and catches large errors of other causes.
 */
import { flanksOf } from '../mesh/layers.js';
import { brief, layerMesh, remedy, shareOfSize } from './advice.js';
import { checkOn, compare, gapTo, type Comparison } from './check/compare.js';
import { checkMesh, comparedNodes } from './check/mesh.js';
import { layerWarnings } from './layers.js';
import { resonanceWarning, taylorWarning } from './problem.js';
import { correctionWarning, poleWarning, probesOf, waveWarning } from './ranges.js';
import { responseOf } from './response.js';
import { NOTICEABLE, type Solve } from './solve.js';

export type { Method, PoleAt, Solve } from './solve.js';

/** An error that is warned of whatever its cause, as a share of the solution's size. */
const LARGE = 0.05;
/** The same for a method made for thin layers: first order on 16 intervals is in its range. */
const LARGE_IF_ROBUST = 0.1;
const ADVISED_ERROR = 0.01;
/** Bounds on the cells of the check solve, which grows only while it disagrees. */
const CHECK_CELLS = { floor: 1024, cap: 16_384, capWithShifts: 4096 };

function errorWarning(solve: Solve, { verdict, share, x, check }: Comparison): string | undefined {
  const { order, uniform } = solve.method;
  if (verdict === 'beyond') {
    const rate = uniform ? Math.min(order, 1) : Math.min(order, 2);
    const isEnough = (finer: number): boolean => share < 1 && share < ADVISED_ERROR * finer ** rate;
    return (
      `The error is ${shareOfSize(share)} near x = ${brief(x)}, by an independent check. ` +
      remedy(solve, isEnough, layerMesh(solve))
    );
  }
  // A check that is coarser than the scheme's mesh, or broke down on shifts, is no evidence.
  const isEvidence = Number.isFinite(check.size) || solve.equation.shifted.length === 0;
  if (verdict === 'within' || check.mesh.length < solve.x.length || !isEvidence) return undefined;
  return (
    'An independent check could not confirm this solution: the problem is ill-conditioned, or ' +
    `varies too fast for the mesh. ${remedy(solve, () => false)}`
  );
}

export function solveWarnings(solve: Solve): string[] {
  const { equation, written, x, y, method } = solve;
  const flanks = flanksOf(equation);
  const probes = probesOf(x);
  const response = responseOf(equation, method);
  const suspected = [correctionWarning(solve, probes), waveWarning(solve, probes, response)].filter(
    (warning) => warning !== undefined,
  );

  const nodes = comparedNodes(x, flanks);
  const points = nodes.map((i) => x[i]);
  const robust = method.uniform || method.mesh !== 'uniform';
  const cap = equation.shifted.length > 0 ? CHECK_CELLS.capWithShifts : CHECK_CELLS.cap;
  const comparison = compare(
    equation,
    checkOn(equation, checkMesh(equation, flanks, points)),
    (check) => gapTo(check, points, (_, k) => y[nodes[k]]),
    suspected.length > 0 ? NOTICEABLE : robust ? LARGE_IF_ROBUST : LARGE,
    { least: x.length, most: Math.min(cap, Math.max(CHECK_CELLS.floor, 8 * x.length)) },
  );
  const { verdict, check } = comparison;

  const causes = [
    poleWarning(solve, probes),
    ...layerWarnings(solve, response, flanks, verdict === 'unknown' ? undefined : check),
    ...(verdict === 'within' ? [] : suspected),
    resonanceWarning(equation, probes, check),
  ].filter((warning) => warning !== undefined);
  return [
    ...(causes.length > 0 ? causes : [errorWarning(solve, comparison)]),
    written && taylorWarning(equation, written, flanks),
  ].filter((warning) => warning !== undefined);
}
