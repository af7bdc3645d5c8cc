/** A declared map knows one width. Laid within itself, it resolves layers of several at one point. */
import { checkedMap } from './map-checks.js';
import type { MappedMesh } from './rule.js';

/** Nodes on [0, 1] for layers at 0, and whether a position among them is fine. */
interface Graded {
  readonly distances: Float64Array;
  isFine(position: number): boolean;
}

/** The point at a position between the indices of two nodes. */
function between(nodes: Float64Array, position: number): number {
  const i = Math.min(Math.floor(position), nodes.length - 2);
  return nodes[i] + (position - i) * (nodes[i + 1] - nodes[i]);
}

/**
 * As many nodes, spread over any step above `longest` times the mean. A graded map ends its fine
 * part with a step about as long as its layer at every n, which would stall the error in a wider layer there.
 */
function withoutLongSteps(nodes: Float64Array, longest: number): Float64Array {
  const count = nodes.length - 1;
  const weights = nodes.subarray(1).map((x, i) => Math.max(1, ((x - nodes[i]) * count) / longest));
  const share = weights.reduce((total, weight) => total + weight) / count;
  let [cell, passed] = [0, 0];
  return nodes.map((_, i) => {
    while (cell < count - 1 && passed + weights[cell] <= i * share) passed += weights[cell++];
    return between(nodes, cell + (i * share - passed) / weights[cell]);
  });
}

/**
 * The fine part of the widest layer's mesh is mapped again for the next, which turns Shishkin's
 * mesh into the one with a transition point for each scale. `widths` fall, and the whole has n cells.
 */
export function nested(
  rule: MappedMesh,
  widths: readonly number[],
  count: number,
  n: number,
): Graded {
  const [widest, ...thinner] = widths;
  const map = checkedMap(rule, widest, n);
  // The coarse part and each scale get equal shares.
  const own = 2 * Math.round(count / (widths.length + 1));
  if (thinner.length === 0 || own < 2 || own >= count)
    return { distances: map.nodes(count), isFine: (position) => map.isFine(position / count) };
  const outer = map.nodes(own);
  let cells = 1;
  while (cells < own && map.isFine(cells / own)) cells++;
  const scaled = thinner.map((width) => width / (cells * outer[1]));
  const last = count - own + cells;
  const inner = nested(rule, scaled, last, n).distances;
  // Shishkin's coarse steps stay within this bound, so its transitions remain nodes.
  const shares = withoutLongSteps(inner, widths.length + 1);
  const distances = new Float64Array(count + 1);
  distances.set(shares.map((share) => between(outer, cells * share)));
  distances.set(outer.subarray(cells), last);
  return { distances, isFine: (at) => map.isFine(Math.max(0, at - last + cells) / own) };
}
