/** An axis as Vega-Lite takes it: its range, its ticks and their labels. */
import { plain, type Prose } from '../../document/document.js';
import { formula } from '../../document/typeset.js';
import type { Axis } from './figure.js';
import { label, withoutMarkers } from './label.js';

export interface Scale {
  readonly encoding: { readonly scale: object; readonly axis: object };
  /** The number that is plotted for a value; null if the axis cannot show it. */
  place(value: number): number | null;
}

const USUAL_TICKS = 5;
/** A linear axis of fewer pixels than this has room for only a few labels. */
const SHORT = 200;
const FEW_TICKS = 3;
const MOST_TICKS = 7;
const MOST_DECADES = 5.5;
/** The share of a range that is left free at each end. */
const MARGIN = 0.04;
/** Values that differ by less than this share of their size are the same but for rounding. */
const ROUNDING = 1e-9;

const canShow = ({ log }: Axis, value: number): boolean =>
  Number.isFinite(value) && (!log || value > 0);

function extent(axis: Axis, values: readonly number[]): readonly [number, number] {
  const shown = values.filter((value) => canShow(axis, value)).sort((p, q) => p - q);
  return axis.range ?? [shown[0] ?? 1, shown.at(-1) ?? 1];
}

function labelled(title: Prose, ticks: readonly number[], texts: readonly string[]): object {
  // Only numbers of our own go into this expression.
  const labels = texts.map((text) => label([formula(text)]));
  const labelExpr = `${JSON.stringify(labels)}[indexof(${JSON.stringify(ticks)}, datum.value)]`;
  return { title: label(title), values: [...ticks], labelExpr };
}

/** Powers of ten from one exponent to another, with 2 and 5 times them if they are few. */
function decades(low: number, high: number): string[] {
  const step =
    [1, 2, 3, 4, 5, 10, 20, 50].find((size) => (high - low) / size < MOST_DECADES) ?? 100;
  const first = step * Math.floor(low / step);
  const powers = Array.from({ length: (high - first) / step + 1 }, (_, i) => first + i * step);
  return powers
    .flatMap((power) =>
      (high - low < 1.6 ? [1, 2, 5] : [1]).map((digit) =>
        power === 0 ? `${digit}` : `${digit}e${power}`,
      ),
    )
    .filter((text) => Math.log10(Number(text)) >= low && Math.log10(Number(text)) <= high);
}

function logScale(axis: Axis, values: readonly number[]): Scale {
  const [least, most] = extent(axis, values).map(Math.log10);
  const margin = axis.range
    ? 0
    : Math.max(MARGIN * (most - least), axis.ticks ? 0.03 : (1 - most + least) / 2);
  const [low, high] = [least - margin, most + margin];
  const texts = axis.ticks ? thinned(axis.ticks).map(String) : decades(low, high);
  return {
    encoding: {
      scale: { type: 'log', domain: [10 ** low, 10 ** high], nice: false },
      axis: labelled(axis.title, texts.map(Number), texts),
    },
    place: (value) => (canShow(axis, value) ? value : null),
  };
}

const thinned = (ticks: readonly number[]): number[] =>
  ticks.filter((_, i) => i % Math.ceil(ticks.length / MOST_TICKS) === 0);

/** A round value near a range so narrow that its labels would differ only in their last digits. */
function originOf(least: number, most: number): number {
  const [span, size] = [most - least, Math.max(Math.abs(least), Math.abs(most))];
  if (!(span > ROUNDING * size && span < 1e-3 * size)) return 0;
  const rounded = Array.from({ length: 12 }, (_, digits) => Number(least.toPrecision(digits + 1)));
  return rounded.find((value) => Math.abs(value - least) <= 2 * span) ?? 0;
}

/** Very small and very large values are plotted in units of a power of ten, named in the title. */
function linearScale(axis: Axis, values: readonly number[], pixels: number): Scale {
  const range = extent(axis, values);
  const origin = originOf(...range);
  const [least, most] = range.map((end) => end - origin);
  const size = Math.max(Math.abs(least), Math.abs(most)) || 1;
  const power = size < 0.05 || size >= 1e5 ? Math.floor(Math.log10(size)) : 0;
  const unit = 10 ** power;
  // A solution that is constant but for rounding is drawn as constant.
  const span = most - least > ROUNDING * size ? most - least : size;
  const margin = MARGIN * span;
  const name =
    plain(axis.title) + (origin === 0 ? '' : ` ${origin < 0 ? '+' : '-'} ${Math.abs(origin)}`);
  const title =
    power === 0
      ? origin === 0
        ? axis.title
        : [formula(name)]
      : [formula(`${/^[^|].* /.test(name) ? `(${name})` : name} / 10^${power}`)];
  // A lone letter, even with an index, is easier to read when it is not on its side.
  const written = withoutMarkers(label(title));
  const upright = /^.\d*$/u.test(written) && {
    titleAngle: 0,
    titlePadding: 4 + 4 * written.length,
  };
  return {
    encoding: {
      scale: {
        domain: [(least - margin) / unit, (most + margin) / unit],
        nice: false,
        zero: false,
      },
      axis: {
        title: label(title),
        tickCount: pixels < SHORT ? FEW_TICKS : USUAL_TICKS,
        format: '~f',
        ...upright,
      },
    },
    place: (value) => (canShow(axis, value) ? (value - origin) / unit : null),
  };
}

export const scaleOf = (axis: Axis, values: readonly number[], pixels: number): Scale =>
  axis.log ? logScale(axis, values) : linearScale(axis, values, pixels);
