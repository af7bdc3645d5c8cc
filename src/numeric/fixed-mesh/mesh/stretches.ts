/** Gives each flank a stretch of the domain, and lays a declared map on it. */
import { scalesOf, type Flank } from './layers.js';
import { nested } from './nested-maps.js';
import { meshOfPieces, type Piece } from './pieces.js';
import type { MappedMesh, Mesh } from './rule.js';

export interface Stretch extends Piece {
  /** The widths of thinner layers at the same point as its flank, from the widest down. */
  readonly thinner?: readonly number[];
}

/** A map's fine part is taken to be this many widths long, and at most half of its stretch. */
const USUAL_REACH = 8;

/**
 * A flank takes the gap that it decays into, or half of it if another comes the other way. The
 * widest at a point takes in the others, but in a system each scale gets a map.
 */
export function stretchesOf(
  points: readonly number[],
  flanks: readonly Flank[],
  isSystem: boolean,
): Stretch[] {
  const at = (x: number, direction: number): Flank[] =>
    flanks.filter((flank) => flank.x === x && flank.direction === direction);
  const stretch = (from: number, to: number, own: readonly Flank[]): Stretch => {
    const [flank, ...thinner] = scalesOf(own, USUAL_REACH, (to - from) / 2).reverse();
    return { from, to, flank, thinner: isSystem ? thinner.map(({ width }) => width) : [] };
  };
  return points.slice(1).flatMap((to, k) => {
    const from = points[k];
    const [rising, falling] = [at(from, 1), at(to, -1)];
    if (rising.length === 0 || falling.length === 0)
      return [stretch(from, to, [...rising, ...falling])];
    const middle = from + (to - from) / 2;
    return [stretch(from, middle, rising), stretch(middle, to, falling)];
  });
}

/** As on a Shishkin mesh, the layers split half of the intervals equally, and the rest go by length. */
export function stretchShares(stretches: readonly Piece[]): number[] {
  const layers = stretches.filter(({ flank }) => flank).length;
  const length = stretches[stretches.length - 1].to - stretches[0].from;
  return stretches.map(({ from, to, flank }) => (flank ? 1 / layers : 0) + (to - from) / length);
}

/** The mesh with `counts[k]` intervals in `stretches[k]`, as part of one with n in all. */
export function meshOfStretches(
  stretches: readonly Stretch[],
  counts: readonly number[],
  rule: MappedMesh,
  n: number,
): Mesh {
  const x = meshOfPieces(stretches, counts);
  let end = 0;
  const parts = stretches.map(({ from, to, flank, thinner = [] }, k) => {
    const [start, count, length] = [end, counts[k], to - from];
    end += count;
    if (!flank) return { start, end, holds: () => false };
    const { direction } = flank;
    const widths = [flank.width, ...thinner].map((width) => width / length);
    const { distances, isFine } = nested(rule, widths, count, n);
    // Measured from the layer's own end, the short steps keep their digits.
    const origin = direction > 0 ? start : end;
    for (let i = 1; i < count; i++)
      x[origin + direction * i] = flank.x + direction * length * distances[i];
    return { start, end, holds: (at: number) => isFine(Math.abs(at - origin)) };
  });
  return {
    x,
    fineAt(position) {
      // A node between two stretches must be fine in both.
      for (const { start, end, holds } of parts)
        if (position >= start && position <= end && !holds(position)) return 0;
      return 1;
    },
  };
}
