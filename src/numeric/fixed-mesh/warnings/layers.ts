/** Layers that the mesh does not resolve and the row is not fitted to. */
import type { Coefficient } from '../../equation.js';
import { rough } from '../../wording.js';
import type { Flank } from '../mesh/layers.js';
import { decayRate } from '../mesh/modes.js';
import { intervalAt } from '../mesh/interval-search.js';
import type { Check } from './check/compare.js';
import type { Response } from './step-response.js';
import { NOTICEABLE, type Range, type Solve } from './solve.js';

/**
 * A step of this many widths tells fitted rows from the rest. There an unfitted row is off by 0.14
 * or more in a convection layer and by 0.02 or more in a reaction layer. Much longer steps would
 * not tell: upwinding is then right at the nodes, since none of them lies in the layer.
 */
const TELLING_STEP = 6;
/** A row fitted to convection leaves out b and a', which costs it a term of the size of h. */
const FITTED_TO_CONVECTION = 0.05;

const isConvective = ({ equation: { eps, a, b } }: Solve, x: number): boolean =>
  a(x) ** 2 > 4 * eps * Math.abs(b(x));

/** The height of the layer as a share of the solution's size; 1 if the check cannot tell. */
function heightOf({ x, direction, width }: Flank, check: Check | undefined): number {
  if (!check) return 1;
  const at = (depth: number): number => check.at(x + direction * depth * width);
  return Math.abs(at(0) - 2 * at(3) + at(6)) / check.size;
}

/** True if b or f jumps at a flank. The mesh then misplaces the jump by up to a step. */
function startsAtJump({ equation: { b, f, from, to } }: Solve, { x, width }: Flank): boolean {
  const rise = (g: Coefficient, d: number): number => Math.abs(g(x + d) - g(x - d));
  const isInside = x - width > from && x + width < to;
  return isInside && [b, f].some((g) => rise(g, width / 64) > rise(g, width) / 2);
}

/** How a method meets one side of a layer. */
export interface Encounter {
  readonly flank: Flank;
  readonly range: Range;
  /** The error to expect in the layer, as a share of the solution's size, on a finer mesh. */
  errorAt(finer: number): number;
}

export function encounter(
  solve: Solve,
  response: Response,
  flank: Flank,
  check: Check | undefined,
): Encounter {
  const { equation, x: mesh, method } = solve;
  const { x, direction, width, copied } = flank;
  const height = heightOf(flank, check);
  const cell = intervalAt(mesh, x + (direction * width) / 2);
  const stepAt = (finer: number): number => (mesh[cell + 1] - mesh[cell]) / finer;
  const room = direction > 0 ? equation.to - x : x - equation.from;

  /** How far the decay over one step is from the true one. */
  function miss(step: number): number {
    const h = Math.min(step, room / 2);
    const node = x + direction * h;
    const exact = Math.exp(-h * decayRate(equation, node, direction));
    return Math.abs(response.decay(node, direction, h) - exact);
  }

  const range: Range = (finer) => {
    const step = stepAt(finer);
    // A layer-adapted mesh trades a longer step in the layer for steps everywhere else.
    if (step <= (method.mesh === 'uniform' ? 1 : 2) * width || !(height > NOTICEABLE)) return;
    const sizes = `at x = ${rough(x, 3)} (width ${rough(width, 3)}, step ${rough(step, 3)})`;
    if (copied) {
      return `A shifted term makes a layer ${sizes} that is not resolved, and no fitting factor sees it.`;
    }
    const telling = miss(TELLING_STEP * width);
    const isFitted = telling < (isConvective(solve, x) ? FITTED_TO_CONVECTION : NOTICEABLE);
    if (method.rowAt && isFitted) {
      if (!(miss(step) > FITTED_TO_CONVECTION && height * miss(step) > NOTICEABLE)) return;
      return `The layer ${sizes} is not resolved, and terms of size h^2*b/eps spoil the fit to it.`;
    }
    const error = Math.max(miss(step), step > TELLING_STEP * width ? telling : 0);
    if (error < NOTICEABLE || height * error < NOTICEABLE / 8) return;
    return `The layer ${sizes} is not resolved, and the scheme is not fitted to it.`;
  };

  function errorAt(finer: number): number {
    const step = stepAt(finer);
    // The misses add up over one width, while the layer falls by a factor e.
    const gathered = miss(step) * Math.max(1, width / (Math.E * step));
    const isMisplaced = !isConvective(solve, x) && startsAtJump(solve, flank);
    return height * (gathered + (isMisplaced ? Math.min(1, step / (2 * width)) : 0));
  }
  return { flank, range, errorAt };
}

/** One range for the equation's own layers and one for copies. Each speaks of its thinnest. */
export const layerRanges = (encounters: readonly Encounter[]): Range[] =>
  [false, true].map((copied) => {
    const ofKind = encounters
      .filter(({ flank }) => flank.copied === copied)
      .sort((p, q) => p.flank.width - q.flank.width);
    return (finer) => ofKind.find(({ range }) => range(finer))?.range(finer);
  });
