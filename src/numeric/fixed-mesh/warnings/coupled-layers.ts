/** Layers within one cell that an unknown has from the others, which its own equation cannot follow. */
import { isCoupled } from '../../equation.js';
import { rough, shareOfSize } from '../../wording.js';
import { intervalAt } from '../mesh/interval-search.js';
import { scalesOf } from '../mesh/layers.js';
import { LARGE_ERROR, type Cause, type Solve } from './method.js';
import { shareOf, type Measurement } from './nodal-error.js';

/** In widths: a polynomial follows a layer over a step that is no longer than this. */
const FOLLOWED = 2;

/** The nodal values may be right, just because none of them lies in the layer. */
export function coupledLayerCause(solve: Solve, measured: Measurement): Cause | undefined {
  if (!isCoupled(solve.equation)) return undefined;
  const { reference, size } = measured;
  const all = [...solve.flanks, ...solve.otherFlanks];
  const flanks = all.filter((flank) => {
    const beside = all.filter(({ x, direction }) => x === flank.x && direction === flank.direction);
    return scalesOf(beside, 1, Infinity).includes(flank);
  });
  for (const { x, direction, width } of flanks) {
    const cell = intervalAt(solve.x, x + (direction * width) / 2);
    const step = solve.x[cell + 1] - solve.x[cell];
    if (step <= FOLLOWED * width) continue;
    const errors = [width, Math.sqrt(width * step), step / 2]
      .map((distance) => x + direction * distance)
      .filter((point) => point > solve.equation.from && point < solve.equation.to)
      .map((point) => Math.abs(solve.at(point) - reference.at(point)));
    const share = Math.max(...errors) / size;
    if (share > Math.max(LARGE_ERROR, 2 * shareOf(measured)))
      return {
        text: `The layer at x = ${rough(x, 3)} (width ${rough(width, 3)}, step ${rough(step, 3)}) is not resolved: between the nodes there, ${solve.name} is off by ${shareOfSize(share, solve.name)}.`,
        persists: (finer) => step / finer > FOLLOWED * width,
      };
  }
  return undefined;
}
