/** The offsets in an element at which a term that is not at x passes a mesh point, between 0 and the element's width. */
import type { Element } from '../elements/element.js';
import { imageOf, insideOf, preimageOf } from '../problem/arguments.js';
import { sumError } from '../problem/doubles.js';
import type { Argument } from '../problem/kernel.js';
import { locate, type Mesh } from '../problem/piecewise-polynomial.js';

export function shiftedMesh(mesh: Mesh, { from, radius }: Element, by: number): number[] {
  const [base, lost] = [from + by, sumError(from, by)];
  const marks = [0];
  for (let j = locate(mesh, base, lost); j < mesh.length; j++) {
    const offset = mesh[j] - base - lost;
    if (offset >= 2 * radius) break;
    if (offset > 0) marks.push(offset);
  }
  marks.push(2 * radius);
  return marks;
}

/** The argument is monotone on the element, since the first mesh holds its turns. */
export function pulledBackMesh(
  mesh: Mesh,
  { from, to, radius }: Element,
  argument: Argument,
): number[] {
  const ends = insideOf(argument, from, to);
  const [first, last] = ends
    .map((offset) => locate(mesh, ...imageOf(argument, from, offset)))
    .sort((p, q) => p - q);
  const inner = mesh
    .slice(first, last + 2)
    .flatMap((point) => preimageOf(argument, from, ends, point) ?? []);
  return [0, ...inner.sort((p, q) => p - q), 2 * radius];
}

const [LEAST_SPREAD, MOST_COPIES] = [1.15, 200];

/**
 * An argument such as x/2 copies a layer again and again, each time wider. These are the copies of the
 * last of some cuts, as far as the element goes, which would otherwise take a solve each to find.
 */
export function spreadingCopies(
  cuts: readonly number[],
  { from, to }: Element,
  argument: Argument,
): number[] {
  const ends = insideOf(argument, from, to);
  const copyOf = (point: number): number => from + (preimageOf(argument, from, ends, point) ?? NaN);
  const copies: number[] = [];
  for (const way of [1, -1]) {
    let x = cuts.reduce((p, q) => (way * (q - p) > 0 ? q : p));
    for (let next = copyOf(x); way * (next - x) > 0 && copies.length < MOST_COPIES;) {
      const after = copyOf(next);
      if (!((after - next) / (next - x) > LEAST_SPREAD)) break;
      copies.push(next);
      [x, next] = [next, after];
    }
  }
  return copies;
}
