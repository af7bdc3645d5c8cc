/** Where a system can have layers, found from its coefficients alone. */
import { isCoupled, shiftsOf, type LinearEquation, type LinearSystem } from '../../equation.js';
import type { Layer } from '../../solution.js';
import { breakPoints } from './break-points.js';
import { coupledDecayRates, decayRate, type Direction } from './modes.js';

/** One side of a layer: it starts at x and decays in `direction`. */
export interface Flank {
  readonly x: number;
  readonly direction: Direction;
  readonly width: number;
  /** True if a shifted term brings it here from elsewhere. */
  readonly copied: boolean;
  /** The unknown whose own equation makes it. Not set for a mode of the coupled equations. */
  readonly unknown?: number;
}

const DIRECTIONS = [1, -1] as const;
/** Anything wider than this share of the domain is the smooth part of the solution. */
const WIDEST = 1 / 8;
/** Each copy is weaker than its source, so that late ones in a long chain do not matter. */
const MOST_FLANKS = 64;
/** Layers on one side of a point whose widths are within this factor are of one scale. */
export const SAME_SCALE = 4;

/** Two points closer than this differ by rounding only. */
export const roundingOf = ({ from, to }: Pick<LinearEquation, 'from' | 'to'>): number =>
  8 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to));

/** The widest that a flank here may be. */
const roomAt = ({ from, to }: LinearEquation, x: number, direction: Direction): number =>
  Math.min(WIDEST * (to - from), direction > 0 ? to - x : x - from);

/**
 * The distance d at which d times the decay rate reaches 1. That is eps/|a| or sqrt(eps/|b|) where
 * the rate is steady, and sqrt(eps/|a'|) at a turning point, where the rate itself starts from 0.
 */
function widthAt(equation: LinearEquation, x: number, direction: Direction): number | undefined {
  let wide = roomAt(equation, x, direction);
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

/** The widths of the coupled equations' modes, widest first. */
function coupledWidthsAt(system: LinearSystem, x: number, direction: Direction): number[] {
  const room = roomAt(system[0], x, direction);
  if (!(room > 0)) return [];
  // Just past x, so that a coefficient that jumps there is read on this side.
  const point = x + direction * 2 * roundingOf(system[0]);
  return coupledDecayRates(system, point, direction)
    .map((rate) => 1 / rate)
    .filter((width) => width < room);
}

/** The flanks at the ends and `breaks`, and wherever the shifts carry them. */
function flanksFrom(
  system: LinearSystem,
  breaks: readonly number[],
  widthsAt: (x: number, direction: Direction) => number[],
): Flank[] {
  const { from, to } = system[0];
  const rounding = roundingOf(system[0]);
  const shifts = shiftsOf(system);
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
    for (const direction of DIRECTIONS)
      for (const width of widthsAt(x, direction)) add({ x, direction, width, copied });
  };
  const inside = (x: number): boolean => x > from + rounding && x < to - rounding;

  for (const x of [from, to, ...breaks]) addOwn(x, false);
  // A shifted term has a kink where it leaves the history, with or without a layer at that end.
  for (const by of shifts) {
    const x = (by < 0 ? from : to) - by;
    if (inside(x)) addOwn(x, true);
  }
  // The list grows as it is read, so that copies are copied in turn.
  for (const source of flanks) {
    for (const by of shifts) {
      const x = source.x - by;
      if (!inside(x) || flanks.length === MOST_FLANKS) continue;
      addOwn(x, true);
      add({ ...source, x, copied: true });
    }
  }
  return flanks;
}

/** A break in one equation, or a shift in one, may start a layer in any unknown. */
export function flanksOf(system: LinearSystem): Flank[] {
  const breaks = system.flatMap(breakPoints);
  const own = system.flatMap((equation, unknown) =>
    flanksFrom(system, breaks, (x, direction) => {
      const width = widthAt(equation, x, direction);
      return width === undefined ? [] : [width];
    }).map((flank) => ({ ...flank, unknown })),
  );
  if (!system.some(isCoupled)) return own;
  return [...own, ...flanksFrom(system, breaks, (...at) => coupledWidthsAt(system, ...at))];
}

/** The flanks at one point that need a part of the mesh each, from the thinnest outwards. */
export function scalesOf(flanks: readonly Flank[], reach: number, room: number): Flank[] {
  const scales: Flank[] = [];
  for (const flank of [...flanks].sort((p, q) => q.width - p.width)) {
    const wider = scales.at(0);
    const extent = wider && Math.min(reach * wider.width, room);
    if (!extent || SAME_SCALE * reach * flank.width < extent) scales.unshift(flank);
  }
  return scales;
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

const isAlike = (p: Flank, q: Flank): boolean =>
  p.x === q.x &&
  p.direction === q.direction &&
  Math.max(p.width / q.width, q.width / p.width) < SAME_SCALE;

/**
 * An unknown's layers from left to right, each with the width of its thinnest flank. They are
 * those of its own equation, and the modes that no one equation accounts for.
 */
export function layersOf(system: LinearSystem, unknown = 0, all = flanksOf(system)): Layer[] {
  const equation = system[unknown];
  const rounding = roundingOf(equation);
  const isShared = (flank: Flank): boolean =>
    !all.some((other) => other.unknown !== undefined && isAlike(flank, other));
  const flanks = all.filter((flank) =>
    flank.unknown === undefined ? isShared(flank) : flank.unknown === unknown,
  );
  const layers: Layer[] = [];
  for (const { x, width } of flanks.sort((p, q) => p.width - q.width)) {
    if (layers.some((layer) => Math.abs(layer.x - x) <= rounding)) continue;
    const kind = x === equation.from ? 'left' : x === equation.to ? 'right' : 'interior';
    layers.push({ kind, x, width });
  }
  return layers.sort((p, q) => p.x - q.x);
}
