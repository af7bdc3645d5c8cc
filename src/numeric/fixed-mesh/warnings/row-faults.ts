/** Rows that the true solution is far from satisfying: near a pole, or swamped by corrections. */
import type { RowValues } from '../../equation.js';
import { rough } from '../../wording.js';
import { ACCOUNTS_FOR, fineNear, probedNodes, stepAt, type Cause, type Solve } from './method.js';
import { shareOf, type Measurement } from './nodal-error.js';

/** A tenth away from its pole a fitting factor still costs 2% to 3%. */
const POLE_MARGIN = 0.2;
/** Near a pole the error jumps about with n and eps, so even this share is worth a warning. */
const HARM_OF_POLE = 1e-3;
/** Corrections below this share of the equation's terms cannot make an error that is warned of. */
export const LARGE_CORRECTION = 0.01;
/** In widths: beyond this a layer is below any error that is warned of. */
const LAYER_REACH = 12;

/** What the true solution leaves of a row at node i, as a share of its size. */
function truncationError(solve: Solve, measured: Measurement, i: number, row: RowValues): number {
  const h = stepAt(solve, i);
  const [before, y, after] = [-h, 0, h].map((by) => measured.reference.at(solve.x[i] + by));
  const left =
    (row.diffusion * (before - 2 * y + after)) / (h * h) +
    (row.convection * (after - before)) / (2 * h) +
    row.reaction * y;
  return Math.abs(left - row.source) / measured.size;
}

const isInLayer = (solve: Solve, i: number): boolean =>
  solve.flanks.some(
    ({ x, width }) => Math.abs(solve.x[i] - x) < stepAt(solve, i) + LAYER_REACH * width,
  );

/**
 * True if the row at node i, were it as far off over the length `extent`, would account for the
 * error. Outside the layers central differences must do far better there: if they do not, the mesh
 * has missed something that no row could see.
 */
function isRowAtFault(solve: Solve, measured: Measurement, i: number, extent: number): boolean {
  const { eps, a, b, f, from, to } = solve.equation;
  const [x, h] = [solve.x[i], stepAt(solve, i)];
  const row = solve.method.rowAt?.(x, h, h, solve.fineAt(i));
  if (!row) return false;
  const central = { diffusion: eps, convection: a(x), reaction: b(x), source: f(x) };
  const [own, plain] = [row, central].map((one) => truncationError(solve, measured, i, one));
  const [A, B, C] = [row.diffusion, row.convection, row.reaction].map(Math.abs);
  // About the peak of Green's function, from whichever term holds it down most.
  const effect = (own * extent) / ((4 * A) / (to - from) + B + Math.sqrt(A * C) + C * extent);
  return (
    effect > ACCOUNTS_FOR * Math.min(shareOf(measured), 1) &&
    (ACCOUNTS_FOR * own > plain || isInLayer(solve, i))
  );
}

/** The inner nodes that would be near a pole on a mesh this many times finer. */
export function nodesNearPoles(solve: Solve, finer = 1): number[] {
  return (solve.method.poles ?? []).flatMap(({ argumentAt, at }) => {
    const excessAt = (i: number): number => {
      const h = stepAt(solve, i) / finer;
      return argumentAt(solve.x[i], h, h, solve.fineAt(i)) / at - 1;
    };
    const probes = probedNodes(solve);
    const crossings = probes.slice(1).flatMap((next, k) => {
      let [low, high] = [probes[k], next];
      const sign = Math.sign(excessAt(low));
      if (!(sign * excessAt(high) < 0)) return [];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (sign * excessAt(middle) > 0) low = middle;
        else high = middle;
      }
      return [low, high];
    });
    return [...crossings, ...probes].filter((i) => Math.abs(excessAt(i)) <= POLE_MARGIN);
  });
}

export function poleCause(solve: Solve, measured: Measurement): Cause | undefined {
  if (shareOf(measured) <= HARM_OF_POLE) return undefined;
  // The factor is about as large over a few steps.
  const node = nodesNearPoles(solve).find((i) =>
    isRowAtFault(solve, measured, i, 4 * stepAt(solve, i)),
  );
  if (node === undefined) return undefined;
  return {
    text: `A fitting factor or weight of the row is within ${100 * POLE_MARGIN}% of a pole near x = ${rough(solve.x[node], 3)}.`,
    persists: (finer) => nodesNearPoles(solve, finer).length > 0,
  };
}

/** The part of the row's lower terms that grows like 1/eps, as a share of the equation's own. */
export function correctionShare(solve: Solve, x: number, h: number): number {
  const { eps, a, b, from, to } = solve.equation;
  // A row that corrects for b does so for the slopes of a and f too, so b stands for all three.
  const terms = Math.abs(a(x)) / (to - from) + Math.abs(b(x));
  const [own, eased] = [eps, 2 * eps].map((value) =>
    solve.method.frozenRow?.(value, a(x), -terms, h, fineNear(solve, x)),
  );
  if (!own || !eased) return 0;
  const convection = (own.convection - eased.convection) / (to - from);
  return (2 * Math.hypot(convection, own.reaction - eased.reaction)) / terms;
}

/** Terms that remove a truncation error grow like h^2/eps, and in the end swamp the equation. */
export function correctionCause(solve: Solve, measured: Measurement): Cause | undefined {
  // A driver's outer rows are meant to be swamped: they then solve the reduced equation.
  if (solve.method.mesh === 'driver') return undefined;
  const { eps, b, from, to } = solve.equation;
  const node = probedNodes(solve).find(
    (i) =>
      !isInLayer(solve, i) &&
      isRowAtFault(solve, measured, i, to - from) &&
      correctionShare(solve, solve.x[i], stepAt(solve, i)) > LARGE_CORRECTION,
  );
  if (node === undefined) return undefined;
  const [x, h] = [solve.x[node], stepAt(solve, node)];
  const stiffness = (h * h * Math.abs(b(x))) / eps;
  const size = stiffness > 10 * LARGE_CORRECTION ? `, where h^2*b/eps is ${rough(stiffness)}` : '';
  return {
    text: `The step is too long for this scheme: its corrections grow like 1/eps, and distort the equation near x = ${rough(x, 3)}${size}.`,
    persists: (finer) => correctionShare(solve, x, h / finer) > LARGE_CORRECTION,
  };
}
