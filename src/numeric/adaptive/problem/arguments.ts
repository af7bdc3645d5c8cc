/** Where deviating arguments and the limits of integrals lead, and where they lead from. */
import { productError, spacingAt, sumError } from './doubles.js';
import type { Argument, Term } from './kernel.js';
import type { Mesh } from './piecewise-polynomial.js';

/** A base and an offset. */
export type Point = readonly [base: number, offset: number];

/** The argument at `base + offset`. A straight one loses no digits, so a thin layer is read as sharply as it is held. */
export function imageOf({ slope, rest }: Argument, base: number, offset: number): Point {
  const [line, other] = [slope * base, rest(base, offset)];
  return [line + other, sumError(line, other) + productError(slope, base) + slope * offset];
}

/** How far the image of `base + offset` lies beyond a point. */
export function imageBeyond(
  argument: Argument,
  base: number,
  offset: number,
  point: number,
): number {
  const image = imageOf(argument, base, offset);
  return image[0] - point + image[1];
}

export const isIdentity = ({ slope, rest, isStraight }: Argument): boolean =>
  isStraight && slope === 1 && rest(0, 0) === 0;

/** The points that a term reads at, or integrates between. */
export const reachesOf = ({ argument, integral }: Term): readonly Argument[] =>
  argument ? [argument] : (integral?.limits ?? []);

/** The unknowns and their derivatives that a term reads away from x. */
export const readsOf = (term: Term): readonly Pick<Term, 'unknown' | 'order'>[] =>
  term.integral?.reads.filter(({ isAtX }) => !isAtX) ?? [term];

/** By how much a term is shifted at `base + offset`. An integral is infinitely far. */
export const shiftAt = ({ by, argument }: Term, base: number, offset: number): number =>
  argument ? imageBeyond(argument, base, offset, base) - offset : by;

/** The offsets of two points just inside [from, to], which keep off a jump of the argument at either end. */
export function insideOf({ isStraight }: Argument, from: number, to: number): [number, number] {
  const inset = (x: number): number =>
    isStraight ? 0 : Math.min(4 * spacingAt(x), (to - from) / 4);
  return [inset(from), to - from - inset(to)];
}

const MOST_STEPS = 400;

/** The offset between two others whose image is `point`, if the images of those lie on either side of it. */
export function preimageOf(
  argument: Argument,
  base: number,
  [low, high]: readonly number[],
  point: number,
): number | undefined {
  let [before, after] = [low, high].map((offset) => imageBeyond(argument, base, offset, point));
  if (before === after || Math.sign(before) * Math.sign(after) > 0) return undefined;
  // False position, with a halving at every second step in case it creeps.
  for (let step = 0; step < MOST_STEPS && high - low > spacingAt(base + low); step++) {
    const next = low + (high - low) * (step % 2 === 0 ? before / (before - after) : 0.5);
    const value = argument.isStraight ? 0 : imageBeyond(argument, base, next, point);
    if (value === 0) return next;
    if (Math.sign(value) === Math.sign(before)) [low, before] = [next, value];
    else [high, after] = [next, value];
  }
  return low;
}

/** An argument over the whole domain, which `breaks` divides into pieces where it is monotone. */
export class Course {
  /** The least and the largest of its values. */
  readonly range: readonly [number, number];
  private readonly argument: Argument;
  private readonly breaks: Mesh;

  constructor(argument: Argument, breaks: Mesh) {
    this.argument = argument;
    this.breaks = argument.isStraight ? [breaks[0], breaks[breaks.length - 1]] : breaks;
    const values = this.pieces().flatMap(([base, offsets]) =>
      offsets.map((offset) => imageBeyond(argument, base, offset, 0)),
    );
    this.range = [values.reduce((p, q) => Math.min(p, q)), values.reduce((p, q) => Math.max(p, q))];
  }

  private pieces(): [base: number, offsets: number[]][] {
    const { argument, breaks } = this;
    return breaks.slice(1).map((to, k) => [breaks[k], insideOf(argument, breaks[k], to)]);
  }

  /** Every x that it takes to this point. */
  preimagesOf(point: number): number[] {
    return this.pieces().flatMap(([base, offsets]) => {
      const offset = preimageOf(this.argument, base, offsets, point);
      return offset === undefined ? [] : base + offset;
    });
  }
}
