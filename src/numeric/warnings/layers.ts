/** Layers that the mesh does not resolve and the row is not fitted to. */
import type { Flank } from '../mesh/layers.js';
import { decayRate } from '../mesh/modes.js';
import { intervalAt } from '../mesh/search.js';
import type { Check } from './check/compare.js';
import type { Response } from './response.js';
import { NOTICEABLE, type Range, type Solve } from './solve.js';
import { brief } from './wording.js';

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

function flankRange(solve: Solve, response: Response, flank: Flank, height: number): Range {
  const { equation, x: mesh, method } = solve;
  const { x, direction, width, copied } = flank;
  const cell = intervalAt(mesh, x + (direction * width) / 2);
  const room = direction > 0 ? equation.to - x : x - equation.from;

  /** How far the decay over one step is from the true one. */
  function miss(step: number): number {
    const h = Math.min(step, room / 2);
    const node = x + direction * h;
    const exact = Math.exp(-h * decayRate(equation, node, direction));
    return Math.abs(response.decay(node, direction, h) - exact);
  }

  return (finer) => {
    const step = (mesh[cell + 1] - mesh[cell]) / finer;
    // A layer-adapted mesh trades a longer step in the layer for steps everywhere else.
    if (step <= (method.mesh === 'uniform' ? 1 : 2) * width || !(height > NOTICEABLE)) return;
    const sizes = `at x = ${brief(x)} (width ${brief(width)}, step ${brief(step)})`;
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
}

/** One range for the equation's own layers and one for copies. Each speaks of its thinnest. */
export function layerRanges(
  solve: Solve,
  response: Response,
  flanks: readonly Flank[],
  check: Check | undefined,
): Range[] {
  return [false, true].map((copied) => {
    const ranges = flanks
      .filter((flank) => flank.copied === copied)
      .sort((p, q) => p.width - q.width)
      .map((flank) => flankRange(solve, response, flank, heightOf(flank, check)));
    return (finer) => ranges.find((range) => range(finer))?.(finer);
  });
}
