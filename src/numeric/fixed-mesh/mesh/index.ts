/** Meshes: equal steps, steps placed from the layers of every unknown, or given nodes. */
import { LayerfitError } from '../../../../generator/errors.js';
import type { LinearEquation, LinearSystem } from '../../equation.js';
import { rough } from '../../wording.js';
import { meshOfNodes } from './given-nodes.js';
import { flanksOf, roundingOf, wideFlanks, type Flank } from './layers.js';
import { periodOf, type Period } from './period.js';
import { apportion, fineInPieces, meshOfPieces, piecesOf, sharesOf, type Piece } from './pieces.js';
import { isGiven, isMapped, NOWHERE_FINE, type FineAt, type Mesh, type MeshRule } from './rule.js';
import { meshOfStretches, stretchesOf, stretchShares } from './stretches.js';

/** The points that cut the first period, and the flanks of every period moved into it. */
function folded(
  equation: LinearEquation,
  period: Period,
  flanks: readonly Flank[],
): [points: number[], flanks: Flank[]] {
  const { from, to } = equation;
  const rounding = roundingOf(equation);
  const end = period.length === to - from ? to : from + period.length;
  const points = period.rest > 0 ? [from, from + period.rest, end] : [from, end];
  const fold = (flank: Flank): Flank => {
    // A flank on the border of two periods belongs to the one that it decays into.
    const index = Math.floor((flank.x - from + flank.direction * rounding) / period.length);
    const moved = flank.x - index * period.length;
    const known = points.find((point) => Math.abs(point - moved) <= 2 * rounding);
    if (known === undefined) points.push(moved);
    return { ...flank, x: known ?? moved };
  };
  const moved = flanks.map(fold);
  return [points.sort((p, q) => p - q), moved];
}

/**
 * Intervals for each piece, if n can be shared out: the first `inRest` pieces come once more than
 * the others.
 */
function countsOf(shares: number[], inRest: number, repeats: number, n: number): number[] | null {
  const [early, late] = [shares.slice(0, inRest), shares.slice(inRest)];
  if (inRest === 0) {
    return n % repeats === 0 && n >= repeats * late.length ? apportion(late, n / repeats) : null;
  }
  const sum = (values: number[]): number => values.reduce((total, value) => total + value);
  const ideal = (n * sum(early)) / (repeats * sum(shares) + sum(early));
  // n = (repeats + 1)*earlyCount + repeats*lateCount, so earlyCount = n modulo repeats.
  const earlyCount = n - repeats * Math.round((n - ideal) / repeats);
  const lateCount = (n - (repeats + 1) * earlyCount) / repeats;
  if (earlyCount < early.length || lateCount < late.length) return null;
  return [...apportion(early, earlyCount), ...apportion(late, lateCount)];
}

/** Refuses a mesh whose steps are lost in the rounding of its nodes. */
export function checkSteps(mesh: Float64Array): Float64Array {
  for (let i = 1; i < mesh.length; i++) {
    if (mesh[i] - mesh[i - 1] > 4 * Number.EPSILON * Math.abs(mesh[i])) continue;
    throw new LayerfitError(
      'layer-too-thin',
      `The steps in the layer at x = ${rough(mesh[i], 6)} are too small for double ` +
        'precision. Use fewer intervals, or change the variable so that the layer lies at x = 0.',
    );
  }
  return mesh;
}

function sharedOut(
  pieces: readonly Piece[],
  shares: number[],
  { length, repeats, rest }: Period,
  { from, to }: LinearEquation,
  n: number,
  name: string,
): number[] {
  const inRest = pieces.filter((piece) => piece.to <= from + rest).length;
  const counts = countsOf(shares, inRest, repeats, n);
  if (counts) return counts;
  let enough = n + 1;
  while (!countsOf(shares, inRest, repeats, enough)) enough++;
  const repeated = length < to - from ? `, repeated every ${length}` : '';
  throw new LayerfitError(
    'invalid-option',
    `n = ${n} cannot be shared among the ${pieces.length} pieces of this ${name} mesh` +
      `${repeated}. Use n = ${enough}.`,
  );
}

/** The first period's mesh, repeated up to node n at `to`. */
function repeated(first: Mesh, period: Period, n: number, to: number): Mesh {
  const perPeriod = first.x.length - 1;
  const x = new Float64Array(n + 1);
  for (let i = 0; i < n; i++) {
    x[i] = first.x[i % perPeriod] + Math.floor(i / perPeriod) * period.length;
  }
  x[n] = to;
  const fineAt: FineAt = (position) => {
    const within = position % perPeriod;
    return within > 0 ? first.fineAt(within) : first.fineAt(0) * first.fineAt(perPeriod);
  };
  return { x: checkSteps(x), fineAt: perPeriod === n ? first.fineAt : fineAt };
}

/** With no thin layer the steps are equal: the transitions have gone as far out as they may. */
function fineOnEqualSteps(system: LinearSystem, n: number): FineAt {
  const directions = [...new Set(system.flatMap(wideFlanks).map(({ direction }) => direction))];
  const reach = n / (2 * directions.length);
  const [left, right] = ([1, -1] as const).map((side) => (directions.includes(side) ? reach : 0));
  return (position) => Number(position < left || position > n - right);
}

/**
 * A mesh of n intervals for a scheme of this order. A fine piece ends where its layer has fallen
 * to n^-order, the size of the scheme's error elsewhere. Order 1 is taken as 2, since a grading on
 * one layer width costs it a factor ln(n). A declared map takes no account of the order.
 */
export function layMesh(system: LinearSystem, rule: MeshRule, n: number, order: number): Mesh {
  const [equation] = system;
  const { from, to } = equation;
  if (rule === 'uniform') return { x: meshOfPieces([{ from, to }], [n]), fineAt: NOWHERE_FINE };
  if (isGiven(rule)) {
    const mesh = meshOfNodes(equation, rule);
    checkSteps(mesh.x);
    return mesh;
  }

  const period = periodOf(system, n);
  const flanks = flanksOf(system);
  const isSystem = system.length > 1;
  if (isMapped(rule)) {
    const layers = flanks.length > 0 ? flanks : system.flatMap(wideFlanks);
    const stretches = stretchesOf(...folded(equation, period, layers), isSystem);
    const counts = sharedOut(stretches, stretchShares(stretches), period, equation, n, rule.name);
    return repeated(meshOfStretches(stretches, counts, rule, n), period, n, to);
  }
  const strength = Math.max(order, 2);
  const reach = strength * Math.log(Math.max(n, 2));
  const pieces = piecesOf(...folded(equation, period, flanks), reach, isSystem);
  const counts = sharedOut(pieces, sharesOf(pieces), period, equation, n, rule);
  const x = meshOfPieces(pieces, counts, rule === 'bakhvalov' ? strength : undefined);
  const mesh = repeated({ x, fineAt: fineInPieces(pieces, counts) }, period, n, to);
  return flanks.length > 0 ? mesh : { ...mesh, fineAt: fineOnEqualSteps(system, n) };
}

export function withMidpoints(x: ArrayLike<number>): Float64Array {
  const nodes = new Float64Array(2 * x.length - 1);
  for (let i = 0; i < x.length; i++) {
    nodes[2 * i] = x[i];
    if (i > 0) nodes[2 * i - 1] = x[i - 1] + (x[i] - x[i - 1]) / 2;
  }
  return nodes;
}

/** Every cell halved, so that the transitions and the fine part stay where they are. */
export const halved = ({ x, fineAt }: Mesh): Mesh => ({
  x: checkSteps(withMidpoints(x)),
  fineAt: (position) => fineAt(position / 2),
});
