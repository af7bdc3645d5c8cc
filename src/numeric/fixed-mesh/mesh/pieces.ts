/** Cuts a stretch into fine pieces at its layers and coarse ones between, and fills them. */
import { scalesOf, type Flank } from './layers.js';
import type { FineAt } from './rule.js';

export interface Piece {
  readonly from: number;
  readonly to: number;
  /** The layer that a fine piece resolves. */
  readonly flank?: Flank;
  /** The length at which a fine piece would have steps as long as its coarse neighbour's. */
  readonly room?: number;
}

/** The fine pieces that start at one point, nested from the thinnest layer outwards. */
function finePieces(
  start: number,
  flanks: Flank[],
  reach: number,
  room: number,
  isSystem: boolean,
): Piece[] {
  const scales = scalesOf(flanks, reach, room);
  let near = start;
  return scales.map((flank, k) => {
    const far = start + flank.direction * Math.min(reach * flank.width, room);
    // Another unknown's wider layer runs through this piece, whose steps must resolve that too.
    const wider = isSystem ? scales.at(k + 1) : undefined;
    const own = Math.min(room, wider?.width ?? room);
    const piece = { from: Math.min(near, far), to: Math.max(near, far), flank, room: own };
    near = far;
    return piece;
  });
}

/**
 * The pieces between consecutive `points`, which hold every flank's x. A fine piece is `reach`
 * layer widths long, but the fine pieces of a gap take at most half of it.
 */
export function piecesOf(
  points: readonly number[],
  flanks: readonly Flank[],
  reach: number,
  isSystem: boolean,
): Piece[] {
  return points.slice(1).flatMap((to, k) => {
    const from = points[k];
    const rising = flanks.filter(({ x, direction }) => x === from && direction > 0);
    const falling = flanks.filter(({ x, direction }) => x === to && direction < 0);
    const room = (to - from) / (rising.length > 0 && falling.length > 0 ? 4 : 2);
    const first = finePieces(from, rising, reach, room, isSystem);
    const last = finePieces(to, falling, reach, room, isSystem).reverse();
    return [...first, { from: first.at(-1)?.to ?? from, to: last.at(0)?.from ?? to }, ...last];
  });
}

/** Each piece's share of the intervals: the fine ones split a half equally, the rest by length. */
export function sharesOf(pieces: readonly Piece[]): number[] {
  const fine = pieces.filter(({ flank }) => flank).length;
  const coarse = pieces.reduce((sum, { from, to, flank }) => sum + (flank ? 0 : to - from), 0);
  return pieces.map(({ from, to, flank }) => (flank ? 1 / fine : (to - from) / coarse));
}

/** Whole numbers of at least 1 that sum to `total`, as near as may be in proportion to `shares`. */
export function apportion(shares: readonly number[], total: number): number[] {
  let [sharesLeft, left] = [shares.reduce((sum, share) => sum + share), total];
  return shares.map((share, k) => {
    const most = left - (shares.length - 1 - k);
    const count = Math.min(most, Math.max(1, Math.round((left * share) / sharesLeft)));
    sharesLeft -= share;
    left -= count;
    return count;
  });
}

/**
 * Bakhvalov's grading, as the distance from the layer at each share of a piece's intervals. Nodes
 * have the density exp(-distance/scale)/scale, until that falls to the density of the coarse nodes.
 */
function graded(length: number, scale: number, room: number): (share: number) => number {
  const floor = 1 / (2 * room);
  const bend = Math.min(length, Math.max(0, -scale * Math.log(floor * scale)));
  const inLayer = -Math.expm1(-bend / scale);
  const total = inLayer + floor * (length - bend);
  return (share) =>
    share * total < inLayer
      ? -scale * Math.log1p(-share * total)
      : length - ((1 - share) * total) / floor;
}

/** Writes a piece's nodes, both ends included, into all of `nodes`. */
function fillPiece(nodes: Float64Array, { from, to, flank, room }: Piece, grading?: number): void {
  const count = nodes.length - 1;
  if (flank && room && grading) {
    const distanceAt = graded(to - from, grading * flank.width, room);
    for (let k = 1; k < count; k++) {
      if (flank.direction > 0) nodes[k] = from + distanceAt(k / count);
      else nodes[count - k] = to - distanceAt(k / count);
    }
  } else {
    for (let k = 1; k < count; k++) nodes[k] = from + ((to - from) * k) / count;
  }
  nodes[0] = from;
  nodes[count] = to;
}

/** Fine pieces that touch are one part, so the node between them is fine. */
export function fineInPieces(pieces: readonly Piece[], counts: readonly number[]): FineAt {
  const parts: { start: number; end: number }[] = [];
  let end = 0;
  pieces.forEach(({ flank }, k) => {
    const [start, last] = [end, parts.at(-1)];
    end += counts[k];
    if (flank && last?.end === start) last.end = end;
    else if (flank) parts.push({ start, end });
  });
  // Whether an end is fine matters where the mesh repeats.
  if (pieces[0].flank) parts[0].start = -Infinity;
  if (pieces[pieces.length - 1].flank) parts[parts.length - 1].end = Infinity;
  return (position) => {
    for (const part of parts) if (position < part.end) return Number(position > part.start);
    return 0;
  };
}

/** The mesh with `counts[k]` intervals in `pieces[k]`, graded on `grading` layer widths if given. */
export function meshOfPieces(
  pieces: readonly Piece[],
  counts: readonly number[],
  grading?: number,
): Float64Array {
  const mesh = new Float64Array(counts.reduce((sum, count) => sum + count) + 1);
  let start = 0;
  pieces.forEach((piece, k) => {
    fillPiece(mesh.subarray(start, start + counts[k] + 1), piece, grading);
    start += counts[k];
  });
  return mesh;
}
