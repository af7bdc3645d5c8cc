/** What a figure shows, apart from how it is drawn. */
import type { Prose } from '../../document/document.js';

export type Point = readonly [x: number, y: number];

export interface Axis {
  readonly title: Prose;
  readonly log?: boolean;
  /** By default, that of the points. */
  readonly range?: readonly [number, number];
  /** Whole numbers at which a logarithmic axis is labelled, in place of powers of ten. */
  readonly ticks?: readonly number[];
}

export interface Series {
  /** Its entry in the figure's legend. */
  readonly key: number;
  /** A point that is not finite, or not positive on a logarithmic axis, breaks the line. */
  readonly line: readonly Point[];
  readonly markers?: readonly Point[];
  /** Markers of figures that are rounding noise. */
  readonly faint?: readonly Point[];
}

/** A reference slope on logarithmic axes. */
export interface Guide {
  readonly from: Point;
  readonly to: Point;
  readonly label: Prose;
}

export interface Chart {
  readonly title?: Prose;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  readonly guides?: readonly Guide[];
  /** The charts of one group stand in a row, as those of one unknown do. */
  readonly group?: string;
}

export interface LegendEntry {
  readonly label: Prose;
  /** Drawn in black, as what the others are compared with. */
  readonly main?: boolean;
}

export interface Figure {
  readonly caption: Prose;
  readonly charts: readonly Chart[];
  readonly legend: readonly LegendEntry[];
  /** True if the entries are values of one quantity, and so get shades and not hues. */
  readonly ordered?: boolean;
  /** True if all charts are to have the same vertical range. */
  readonly sharedRange?: boolean;
}

/** At most `count` of the items, evenly spread, the first and the last among them. */
export const spread = <T>(items: readonly T[], count: number): T[] =>
  items.length <= count
    ? [...items]
    : Array.from(
        { length: count },
        (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))],
      );
