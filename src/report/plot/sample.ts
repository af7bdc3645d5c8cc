/** Few points that draw a curve truly: in a layer, and where it swings faster than the pixels. */
import type { Solution } from '../../runtime/solution.js';
import type { Point } from './figure.js';

export type Curve = Pick<Solution, 'x' | 'y' | 'at' | 'layers'>;

const COLUMNS = 1200;
const EVEN_STEPS = 160;
/** One interval of the adaptive solver may hold half a wave, which its ends alone would miss. */
const STEPS_PER_INTERVAL = 8;
const LAYER_DISTANCES = [0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 9];

/** The first, lowest, highest and last of the points in each narrow column. `x` increases. */
export function envelope(x: ArrayLike<number>, y: ArrayLike<number>): Point[] {
  const columnOf = (i: number): number =>
    Math.floor((COLUMNS * (x[i] - x[0])) / (x[x.length - 1] - x[0]));
  const points: Point[] = [];
  for (let first = 0, last = 0; first < x.length; first = ++last) {
    let [low, high] = [first, first];
    while (last + 1 < x.length && columnOf(last + 1) === columnOf(first)) {
      if (y[++last] < y[low]) low = last;
      if (y[last] > y[high]) high = last;
    }
    for (const i of new Set([first, low, high, last].sort((p, q) => p - q)))
      points.push([x[i], y[i]]);
  }
  return points;
}

function window({ x, y }: Curve, from: number, to: number): [Float64Array, Float64Array] {
  const [first, last] = [
    x.findIndex((value) => value >= from),
    x.findLastIndex((value) => value <= to),
  ];
  return [x.subarray(first, last + 1), y.subarray(first, last + 1)];
}

export const nodesWithin = (curve: Curve, from: number, to: number): Point[] =>
  envelope(...window(curve, from, to));

const steps = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count + 1 }, (_, i) => Math.min(to, from + ((to - from) * i) / count));

export function sample(curve: Curve, from: number, to: number): Point[] {
  const nodes = nodesWithin(curve, from, to);
  const even = steps(from, to, EVEN_STEPS);
  const between = nodes.slice(1).flatMap(([x], i) => steps(nodes[i][0], x, STEPS_PER_INTERVAL));
  const near = curve.layers.flatMap(({ x, width }) =>
    LAYER_DISTANCES.flatMap((d) => [x - d * width, x + d * width]),
  );
  const points = [...even, ...between, ...near.filter((x) => x > from && x < to)]
    .map((x): Point => [x, curve.at(x)])
    .concat(nodes)
    .sort((p, q) => p[0] - q[0]);
  return envelope(
    points.map(([x]) => x),
    points.map(([, y]) => y),
  );
}
