/** Where an equation can have layers, found from its coefficients alone. */
import type { LinearEquation } from '../../equation.js';
import type { Layer } from '../../solution.js';
import { breakPoints } from './break-points.js';
import { decayRate, type Direction } from './modes.js';

/** One side of a layer: it starts at x and decays in `direction`. */
export interface Flank {
  readonly x: number;
  readonly direction: Direction;
  readonly width: number;
  /** True if a shifted term brings it here from elsewhere. */
  readonly copied: boolean;
}

const DIRECTIONS = [1, -1] as const;
/** Anything wider than this share of the domain is the smooth part of the solution. */
const WIDEST = 1 / 8;
/** Each copy is weaker than its source, so that late ones in a long chain do not matter. */
const MOST_FLANKS = 64;

/** Two points closer than this differ by rounding only. */
export const roundingOf = ({ from, to }: Pick<LinearEquation, 'from' | 'to'>): number =>
  8 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to));

/**
 * The distance d at which d times the decay rate reaches 1. That is eps/|a| or sqrt(eps/|b|) where
 * the rate is steady, and sqrt(eps/|a'|) at a turning point, where the rate itself starts from 0.
 */
function widthAt(equation: LinearEquation, x: number, direction: Direction): number | undefined {
  const room = direction > 0 ? equation.to - x : x - equation.from;
  let wide = Math.min(WIDEST * (equation.to - equation.from), room);
  const decay = (d: number): number => d * decayRate(equation, x + direction * d, direction);
  const steady = 1 / decayRate(equation, x, direction);
  if (steady > 0 && steady < wide && Math.abs(decay(steady) - 1) < 0.2) return steady;
  // The rate may fall again further out, so look for the first crossing from close by.
  let thin = Math.max(wide * 2 ** -60, Math.abs(x) * Number.EPSILON);
  while (thin < wide && !(decay(Math.min(4 * thin, wide)) >= 1)) thin *= 4;
  if (thin >= wide) return undefined;
  wide = Math.min(4 * thin, wide);
  for (let k = 0; k < 8; k++) {
    const middle = Math.sqrt(thin * wide);
    if (decay(middle) >= 1) wide = middle;
    else thin = middle;
  }
  return wide;
}

export function flanksOf(equation: LinearEquation): Flank[] {
  const { from, to, shifted } = equation;
  const rounding = roundingOf(equation);
  const flanks: Flank[] = [];
  const add = (flank: Flank): void => {
    const known = flanks.some(
      ({ x, direction, width }) =>
        Math.abs(x - flank.x) <= rounding &&
        direction === flank.direction &&
        Math.abs(Math.log2(width / flank.width)) < 1,
    );
    if (!known && flanks.length < MOST_FLANKS) flanks.push(flank);
  };
  const addOwn = (x: number, copied: boolean): void => {
    for (const direction of DIRECTIONS) {
      const width = widthAt(equation, x, direction);
      if (width !== undefined) add({ x, direction, width, copied });
    }
  };
  const inside = (x: number): boolean => x > from + rounding && x < to - rounding;

  for (const x of [from, to, ...breakPoints(equation)]) addOwn(x, false);
  // A shifted term has a kink where it leaves the history, with or without a layer at that end.
  for (const { by } of shifted) {
    const x = (by < 0 ? from : to) - by;
    if (inside(x)) addOwn(x, true);
  }
  // The list grows as it is read, so that copies are copied in turn.
  for (const source of flanks) {
    for (const { by } of shifted) {
      const x = source.x - by;
      if (!inside(x) || flanks.length === MOST_FLANKS) continue;
      addOwn(x, true);
      add({ ...source, x, copied: true });
    }
  }
  return flanks;
}

/**
 * Stand-ins where every layer is too wide to be a flank: the end whose solutions decay fastest, and
 * the other too if convection does not work against a layer there. They keep a mesh's layout the
 * same as eps grows.
 */
export function wideFlanks(equation: LinearEquation): Flank[] {
  const { from, to, a } = equation;
  const ends = DIRECTIONS.map((direction): Flank => {
    const x = direction > 0 ? from : to;
    return { x, direction, width: 1 / decayRate(equation, x, direction), copied: false };
  }).filter(({ width }) => width > 0 && width < Infinity);
  if (ends.length === 0) return [{ x: from, direction: 1, width: to - from, copied: false }];
  const thinnest = Math.min(...ends.map(({ width }) => width));
  return ends.filter(({ x, direction, width }) => width === thinnest || direction * a(x) >= 0);
}

/** The layers from left to right, each with the width of its thinnest flank. */
export function layersOf(equation: LinearEquation, flanks = flanksOf(equation)): Layer[] {
  const rounding = roundingOf(equation);
  const layers: Layer[] = [];
  for (const { x, width } of [...flanks].sort((p, q) => p.width - q.width)) {
    if (layers.some((layer) => Math.abs(layer.x - x) <= rounding)) continue;
    const kind = x === equation.from ? 'left' : x === equation.to ? 'right' : 'interior';
    layers.push({ kind, x, width });
  }
  return layers.sort((p, q) => p.x - q.x);
}
