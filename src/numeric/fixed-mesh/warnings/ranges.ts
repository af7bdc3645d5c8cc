/** Ranges of the step in which a method breaks, probed at a bounded number of nodes. */
import { rough } from '../../wording.js';
import { frequency } from '../mesh/modes.js';
import type { Response } from './step-response.js';
import type { Range, Solve } from './solve.js';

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

/** At most `PROBED_NODES` of the nodes 1 to n - 1, the first and the last among them. */
function spreadNodes(n: number): number[] {
  const count = Math.min(PROBED_NODES, n - 1);
  return Array.from({ length: count }, (_, k) => 1 + Math.round((k * (n - 2)) / (count - 1 || 1)));
}

export const probesOf = (x: Float64Array): Probe[] =>
  spreadNodes(x.length - 1).map((i) => ({
    x: x[i],
    h: Math.min(x[i] - x[i - 1], x[i + 1] - x[i]),
  }));

export const poleRange =
  ({ method }: Solve, probes: readonly Probe[]): Range =>
  (finer) => {
    for (const { argumentAt, at } of method.poles ?? []) {
      const excesses = probes.map(({ x, h }) => argumentAt(x, h / finer, h / finer) / at - 1);
      // A pole between two probes is near some node, if the argument changes slowly enough.
      const isCrossed = (k: number): boolean =>
        k > 0 &&
        excesses[k] * excesses[k - 1] < 0 &&
        (Math.abs(excesses[k] - excesses[k - 1]) * probes[k].h) / finer <=
          2 * POLE_MARGIN * (probes[k].x - probes[k - 1].x);
      const near = excesses.findIndex(
        (excess, k) =>
          Math.abs(excess) <= POLE_MARGIN || (method.mesh === 'uniform' && isCrossed(k)),
      );
      if (near < 0) continue;
      const x = rough(probes[near].x, 3);
      return `A fitting factor or weight of the row is within ${100 * POLE_MARGIN}% of a pole near x = ${x}.`;
    }
    return undefined;
  };

/** Terms that remove a truncation error grow like h^2/eps, and in the end swamp the equation. */
export function correctionRange(solve: Solve, probes: readonly Probe[]): Range {
  const { rowAt, uniform, mesh } = solve.method;
  // A driver's outer rows are meant to be swamped: they then solve the reduced equation.
  if (!rowAt || uniform || mesh === 'driver') return () => undefined;
  const { eps, a, b, f, from, to } = solve.equation;
  const length = to - from;
  const size = Math.max(...spreadNodes(solve.y.length - 1).map((i) => Math.abs(solve.y[i])));
  const ends = Math.max(Math.abs(solve.y[0]), Math.abs(solve.y[solve.y.length - 1]));
  const stiffness = (x: number, h: number): number =>
    (h * h * (Math.abs(b(x)) + Math.abs(a(x)) / length) +
      h * Math.abs(a(x + h / 2) - a(x - h / 2))) /
    eps;
  const isSwamped = (x: number, h: number): boolean => {
    if (stiffness(x, h) < LARGE_CORRECTION) return false;
    const row = rowAt(x, h, h);
    const slopeTerms = Math.abs(a(x)) + Math.sqrt(eps * Math.abs(b(x))) + eps / length;
    const valueTerms = Math.abs(b(x)) + slopeTerms / length;
    return (
      row.diffusion < 0 ||
      Math.abs(row.convection - a(x)) > LARGE_CORRECTION * slopeTerms ||
      Math.abs(row.reaction - b(x)) > LARGE_CORRECTION * valueTerms ||
      Math.abs(row.source - f(x)) >
        LARGE_CORRECTION * (Math.abs(f(x)) + valueTerms * Math.min(size, ends))
    );
  };
  return (finer) => {
    const worst = probes.find(({ x, h }) => isSwamped(x, h / finer));
    return (
      worst &&
      "The step is too long for this scheme: its corrections grow like h^2*b/eps and h^2*a'/eps " +
        `(${rough(stiffness(worst.x, worst.h / finer), 3)} near x = ${rough(worst.x, 3)}) and distort the equation.`
    );
  };
}

export function waveRange(
  { equation }: Solve,
  probes: readonly Probe[],
  response: Response,
): Range {
  const length = equation.to - equation.from;
  const waves = probes
    .map((probe) => ({ ...probe, rate: frequency(equation, probe.x) }))
    .filter(({ rate }) => rate * length > 1);
  return (finer) => {
    const phaseError = waves.reduce((sum, { x, h, rate }) => {
      const miss = Math.abs(Math.acos(response.turn(x, h / finer)) - (rate * h) / finer);
      return sum + ((Number.isNaN(miss) ? rate : (miss * finer) / h) * length) / probes.length;
    }, 0);
    if (!(phaseError > LARGE_PHASE_ERROR)) return undefined;
    const { x, h, rate } = waves.reduce((p, q) => (q.rate * q.h > p.rate * p.h ? q : p));
    return (
      `The solution oscillates too fast for the mesh: near x = ${rough(x, 3)} a wavelength has ` +
      `${rough((2 * Math.PI * finer) / (rate * h), 3)} steps.`
    );
  };
}
