/** Gives each flank a stretch of the domain, and lays a declared map on it. */
import type { Flank } from './layers.js';
import { checkedMap } from './map-checks.js';
import { meshOfPieces, type Piece } from './pieces.js';
import type { MappedMesh, Mesh } from './rule.js';

/** A flank takes the gap that it decays into, or half of it if another comes the other way. */
export function stretchesOf(points: readonly number[], flanks: readonly Flank[]): Piece[] {
  // A map knows one width, and that of the widest layer at a point takes in the others.
  const widest = (x: number, direction: number): Flank | undefined =>
    flanks
      .filter((flank) => flank.x === x && flank.direction === direction)
      .sort((p, q) => q.width - p.width)[0];
  return points.slice(1).flatMap((to, k) => {
    const from = points[k];
    const [rising, falling] = [widest(from, 1), widest(to, -1)];
    if (!rising || !falling) return [{ from, to, flank: rising ?? falling }];
    const middle = from + (to - from) / 2;
    return [
      { from, to: middle, flank: rising },
      { from: middle, to, flank: falling },
    ];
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
  stretches: readonly Piece[],
  counts: readonly number[],
  rule: MappedMesh,
  n: number,
): Mesh {
  const x = meshOfPieces(stretches, counts);
  let end = 0;
  const parts = stretches.map(({ from, to, flank }, k) => {
    const [start, count, length] = [end, counts[k], to - from];
    end += count;
    if (!flank) return { start, end, holds: () => false };
    const { direction } = flank;
    const map = checkedMap(rule, flank.width / length, n);
    const distances = map.nodes(count);
    // Measured from the layer's own end, the short steps keep their digits.
    const origin = direction > 0 ? start : end;
    for (let i = 1; i < count; i++)
      x[origin + direction * i] = flank.x + direction * length * distances[i];
    return { start, end, holds: (at: number) => map.isFine(Math.abs(at - origin) / count) };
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
