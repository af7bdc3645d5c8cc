/** Layers that the mesh does not resolve and the row is not fitted to. */
import type { Flank } from '../mesh/layers.js';
import { decayRate } from '../mesh/modes.js';
import { intervalAt } from '../mesh/search.js';
import { brief, layerMesh, remedy } from './advice.js';
import type { Check } from './check/compare.js';
import type { Response } from './response.js';
import { NOTICEABLE, type Solve } from './solve.js';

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

function flankWarning(
  solve: Solve,
  response: Response,
  flank: Flank,
  height: number,
): string | undefined {
  const { equation, x: mesh, method } = solve;
  const { x, direction, width, copied } = flank;
  const cell = intervalAt(mesh, x + (direction * width) / 2);
  const step = mesh[cell + 1] - mesh[cell];
  // A layer-adapted mesh trades a longer step in the layer for steps everywhere else.
  if (step <= (method.mesh === 'uniform' ? 1 : 2) * width || !(height > NOTICEABLE)) return;
  const sizes = `at x = ${brief(x)} (width ${brief(width)}, step ${brief(step)})`;
  if (copied) {
    const advice = remedy(solve, (finer) => step / finer < width / 4, layerMesh(solve));
    return `A shifted term makes a layer ${sizes} that is not resolved, and no fitting factor sees it. ${advice}`;
  }

  const room = direction > 0 ? equation.to - x : x - equation.from;
  const miss = (wanted: number): number => {
    const h = Math.min(wanted, room / 2);
    const node = x + direction * h;
    const exact = Math.exp(-h * decayRate(equation, node, direction));
    return Math.abs(response.decay(node, direction, h) - exact);
  };
  const [telling, convective] = [TELLING_STEP * width, isConvective(solve, x)];
  if (method.rowAt && miss(telling) < (convective ? FITTED_TO_CONVECTION : NOTICEABLE)) return;
  const error = (h: number): number => Math.max(miss(h), h > telling ? miss(telling) : 0);
  if (error(step) < NOTICEABLE || height * error(step) < NOTICEABLE / 8) return;

  const fitted = convective && method.mesh === 'uniform' ? ['uniform-fourth-order'] : [];
  const advice = remedy(solve, (finer) => error(step / finer) < NOTICEABLE / 2, [
    ...fitted,
    ...layerMesh(solve),
  ]);
  return `The layer ${sizes} is not resolved, and the scheme is not fitted to it. ${advice}`;
}

/** At most one warning for the equation's own layers and one for copies: each for the thinnest. */
export function layerWarnings(
  solve: Solve,
  response: Response,
  flanks: readonly Flank[],
  check: Check | undefined,
): string[] {
  const warnings = new Map<boolean, string>();
  for (const flank of flanks.toSorted((p, q) => p.width - q.width)) {
    if (warnings.has(flank.copied)) continue;
    const warning = flankWarning(solve, response, flank, heightOf(flank, check));
    if (warning) warnings.set(flank.copied, warning);
  }
  return [...warnings.values()];
}
