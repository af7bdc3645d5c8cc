/** Ranges of the step in which a method breaks, probed at a bounded number of nodes. */
import { frequency } from '../mesh/modes.js';
import { brief, layerMesh, remedy } from './advice.js';
import { spreadNodes } from './check/mesh.js';
import type { Response } from './response.js';
import { NOTICEABLE, type PoleAt, type Solve } from './solve.js';

const PROBED_NODES = 24;
/** A tenth away from its pole a fitting factor still costs 2% to 3%. */
const POLE_MARGIN = 0.2;
/** Corrections of a tenth of the equation's terms: h^2*|b|/eps near 1 for a fourth-order row. */
const LARGE_CORRECTION = 0.1;
/** Radians gathered over the domain. */
const LARGE_PHASE_ERROR = 0.03;

export interface Probe {
  readonly x: number;
  /** The shorter of the steps beside x, so that a row on equal steps stays within the domain. */
  readonly h: number;
}

export const probesOf = (x: Float64Array): Probe[] =>
  spreadNodes(x.length - 1, PROBED_NODES).map((i) => ({
    x: x[i],
    h: Math.min(x[i] - x[i - 1], x[i + 1] - x[i]),
  }));

export function poleWarning(solve: Solve, probes: readonly Probe[]): string | undefined {
  const ratios = ({ argumentAt, at }: PoleAt, finer: number): number[] =>
    probes.map(({ x, h }) => Math.abs(argumentAt(x, h / finer, h / finer) / at));
  for (const pole of solve.method.poles ?? []) {
    const near = ratios(pole, 1).findIndex(
      (ratio, k, all) =>
        Math.abs(ratio - 1) <= POLE_MARGIN ||
        (k > 0 && solve.method.mesh === 'uniform' && (ratio - 1) * (all[k - 1] - 1) < 0),
    );
    if (near < 0) continue;
    const advice = remedy(solve, (finer) => Math.max(...ratios(pole, finer)) < 1 / 2, [
      'uniform-fourth-order',
    ]);
    return (
      `The fitting factor is within ${100 * POLE_MARGIN}% of a pole near x = ` +
      `${brief(probes[near].x)}, where the solution can be far off. ${advice}`
    );
  }
  return undefined;
}

/** Terms that remove a truncation error grow like h^2/eps, and in the end swamp the equation. */
export function correctionWarning(solve: Solve, probes: readonly Probe[]): string | undefined {
  const { rowAt, uniform, mesh } = solve.method;
  // A driver's outer rows are meant to be swamped: they then solve the reduced equation.
  if (!rowAt || uniform || mesh === 'driver') return undefined;
  const { eps, a, b, f, from, to } = solve.equation;
  const length = to - from;
  const size = Math.max(...spreadNodes(solve.y.length - 1, 8).map((i) => Math.abs(solve.y[i])));
  const ends = Math.max(Math.abs(solve.y[0]), Math.abs(solve.y[solve.y.length - 1]));
  const stiffness = (x: number, h: number): number =>
    (h * h * (Math.abs(b(x)) + Math.abs(a(x)) / length) +
      h * Math.abs(a(x + h / 2) - a(x - h / 2))) /
    eps;
  const isSwamped = (x: number, h: number, limit: number): boolean => {
    if (stiffness(x, h) < limit) return false;
    const row = rowAt(x, h, h);
    const slopeTerms = Math.abs(a(x)) + Math.sqrt(eps * Math.abs(b(x))) + eps / length;
    const valueTerms = Math.abs(b(x)) + slopeTerms / length;
    return (
      row.diffusion < 0 ||
      Math.abs(row.convection - a(x)) > limit * slopeTerms ||
      Math.abs(row.reaction - b(x)) > limit * valueTerms ||
      Math.abs(row.source - f(x)) > limit * (Math.abs(f(x)) + valueTerms * Math.min(size, ends))
    );
  };
  const worst = probes.find(({ x, h }) => isSwamped(x, h, LARGE_CORRECTION));
  if (!worst) return undefined;
  const advice = remedy(
    solve,
    (finer) => !probes.some(({ x, h }) => isSwamped(x, h / finer, LARGE_CORRECTION / 8)),
    layerMesh(solve),
  );
  return (
    `The step is too long for this scheme: its corrections grow like h^2*b/eps and h^2*a'/eps ` +
    `(${brief(stiffness(worst.x, worst.h))} near x = ${brief(worst.x)}) and distort the equation. ${advice}`
  );
}

export function waveWarning(
  solve: Solve,
  probes: readonly Probe[],
  response: Response,
): string | undefined {
  const { equation } = solve;
  const length = equation.to - equation.from;
  const waves = probes
    .map((probe) => ({ ...probe, rate: frequency(equation, probe.x) }))
    .filter(({ rate }) => rate * length > 1);
  const phaseError = (finer: number): number => {
    const perLength = waves.map(({ x, h, rate }) => {
      const miss = Math.abs(Math.acos(response.turn(x, h / finer)) - (rate * h) / finer);
      return Number.isNaN(miss) ? rate : (miss * finer) / h;
    });
    return (length * perLength.reduce((sum, value) => sum + value, 0)) / probes.length;
  };
  if (!(phaseError(1) > LARGE_PHASE_ERROR)) return undefined;
  const { x, h, rate } = waves.reduce((p, q) => (q.rate * q.h > p.rate * p.h ? q : p));
  return (
    `The solution oscillates too fast for the mesh: near x = ${brief(x)} a wavelength has ` +
    `${brief((2 * Math.PI) / (rate * h))} steps. ` +
    remedy(solve, (finer) => phaseError(finer) < NOTICEABLE / 2)
  );
}
