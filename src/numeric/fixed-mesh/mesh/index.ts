/** Meshes: equal steps, or steps placed from the equation's own layers. */
import { LayerfitError } from '../../../../generator/errors.js';
import type { LinearEquation } from '../../equation.js';
import { rough } from '../../wording.js';
import { flanksOf, roundingOf, type Flank } from './layers.js';
import { periodOf, type Period } from './period.js';
import { apportion, meshOfPieces, piecesOf, sharesOf, type Piece } from './pieces.js';

export type MeshKind = 'uniform' | 'shishkin' | 'bakhvalov';

/** The pieces of the first period, with the layers of every period moved into it. */
function foldedPieces(equation: LinearEquation, period: Period, reach: number): Piece[] {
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
  const flanks = flanksOf(equation).map(fold);
  points.sort((p, q) => p - q);
  return piecesOf(points, flanks, reach);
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

/**
 * A mesh of n intervals for a scheme of this order. A fine piece ends where its layer has fallen
 * to n^-order, the size of the scheme's error elsewhere. Order 1 is taken as 2, since a grading on
 * one layer width costs it a factor ln(n).
 */
export function buildMesh(
  equation: LinearEquation,
  kind: MeshKind,
  n: number,
  order: number,
): Float64Array {
  const { from, to } = equation;
  if (kind === 'uniform') return meshOfPieces([{ from, to }], [n]);

  const strength = Math.max(order, 2);
  const period = periodOf(equation, n);
  const pieces = foldedPieces(equation, period, strength * Math.log(Math.max(n, 2)));
  const shares = sharesOf(pieces);
  const inRest = pieces.filter((piece) => piece.to <= from + period.rest).length;
  const counts = countsOf(shares, inRest, period.repeats, n);
  if (!counts) {
    let enough = n + 1;
    while (!countsOf(shares, inRest, period.repeats, enough)) enough++;
    const repeated = period.length < to - from ? `, repeated every ${period.length}` : '';
    throw new LayerfitError(
      'invalid-option',
      `n = ${n} cannot be shared among the ${pieces.length} pieces of this ${kind} mesh` +
        `${repeated}. Use n = ${enough}.`,
    );
  }

  const first = meshOfPieces(pieces, counts, kind === 'bakhvalov' ? strength : undefined);
  const perPeriod = first.length - 1;
  const mesh = new Float64Array(n + 1);
  for (let i = 0; i < n; i++) {
    mesh[i] = first[i % perPeriod] + Math.floor(i / perPeriod) * period.length;
  }
  mesh[n] = to;
  return checkSteps(mesh);
}
