/**
 * A flux such as abs(y')*y' is flat where y' passes 0, and Newton's method on it takes wild steps there.
 * Solved for y', the same equation is mild. So it is solved for its highest derivative at each point.
 */
import type { Binding, Sampler, Structure } from './kernel.js';

const MOST_STEPS = 200;

/** The sampler with the equation of each implicit flux in the form `highest derivative - its value = 0`. */
export function withExplicitFluxes(
  { fluxes = [], entries, rows }: Structure,
  { sample }: Binding,
): Sampler {
  if (fluxes.length === 0) return sample;
  const implicit = [...new Set(fluxes.filter(({ isImplicit }) => isImplicit).map(({ of }) => of))];
  if (implicit.length === 0) return sample;
  return (out, count, base, offsets, given) => {
    const state = given.slice();
    const residualOf = (j: number, i: number): number => {
      let total = -out[(entries.length + j) * count + i];
      for (let field = rows[j]; field < rows[j + 1]; field++)
        total += out[field * count + i] * state[entries[field].term * count + i];
      return total;
    };
    // Newton's method at every point at once. A step that does not lessen the residual is halved.
    const searches = implicit.flatMap((j) =>
      Array.from({ length: count }, (_, i) => ({ j, i, best: Infinity, step: 0, isDone: false })),
    );
    for (let round = 0; round < MOST_STEPS; round++) {
      sample(out, count, base, offsets, state);
      for (const search of searches) {
        if (search.isDone) continue;
        const { j, i } = search;
        const at = entries[rows[j]].term * count + i;
        const residual = residualOf(j, i);
        const isBetter = Math.abs(residual) < search.best;
        const slope = out[rows[j] * count + i];
        if (isBetter)
          [search.best, search.step] = [
            Math.abs(residual),
            slope === 0 ? -residual : -residual / slope,
          ];
        else search.step /= 2;
        // The tangent takes the last step, whose square is below rounding.
        search.isDone = isBetter && Math.abs(search.step) <= 1e-8 * Math.abs(state[at]);
        if (!search.isDone) state[at] += isBetter ? search.step : -search.step;
      }
      if (searches.every(({ isDone }) => isDone)) break;
    }
    for (const { j, i, isDone } of searches) {
      const scale = isDone ? 1 / out[rows[j] * count + i] : NaN;
      for (let field = rows[j]; field < rows[j + 1]; field++) out[field * count + i] *= scale;
      out[(entries.length + j) * count + i] *= scale;
    }
    return out;
  };
}
