/** Solutions over the whole domain, and beside that in each of their layers. */
import type { Problem } from '../../generator/problem/problem.js';
import type { Prose } from '../document/document.js';
import { formula } from '../document/typeset.js';
import type { Layer } from '../numeric/solution.js';
import { roughly } from '../study/wording.js';
import type { Chart, Point, Series } from './figure.js';
import { nodesWithin, sample, type Curve } from './sample.js';

export interface Drawn {
  readonly curve: Curve;
  /** True for a scheme's solution, which is known at its nodes and filled in between them. */
  readonly marksNodes?: boolean;
}

type Names = Problem['names'];

const MOST_MARKERS = 70;
const MOST_ZOOMS = 8;
/** A layer has decayed to 0.1% this many widths away. */
const REACH = 7;
/** A layer that reaches over more of the domain than this is seen without a zoom. */
const VISIBLE = 0.4;
/** Layers whose widths differ by more than this factor share a logarithmic axis. */
const SAME_SCALE = 20;

/** The layers of all curves at one place. */
interface Site {
  readonly x: number;
  readonly thinnest: number;
  readonly widest: number;
}

function sitesOf(layers: readonly Layer[], length: number): Site[] {
  const sites: Site[] = [];
  for (const { x, width, kind } of [...layers].sort((p, q) => p.width - q.width)) {
    const reach = kind === 'interior' ? Math.min(REACH * width, 0.05 * length) : 0;
    const i = sites.findIndex((site) => Math.abs(site.x - x) <= reach);
    if (i >= 0) sites[i] = { ...sites[i], widest: width };
    else if (width > 0 && REACH * width < VISIBLE * length)
      sites.push({ x, thinnest: width, widest: width });
  }
  return sites.slice(0, MOST_ZOOMS).sort((p, q) => p.x - q.x);
}

function seriesOf(drawn: readonly Drawn[], from: number, to: number, origin = 0): Series[] {
  const moved = ([x, y]: Point): Point => [x - origin, y];
  return drawn.map(({ curve, marksNodes }, key) => {
    const nodes = marksNodes ? nodesWithin(curve, from, to) : [];
    return {
      key,
      line: sample(curve, from, to).map(moved),
      markers: nodes.length <= MOST_MARKERS ? nodes.map(moved) : [],
    };
  });
}

function zooms(
  drawn: readonly Drawn[],
  site: Site,
  [from, to]: readonly number[],
  names: Names,
): Chart[] {
  const { x, thinnest, widest } = site;
  // A centre that was found numerically is named by the round number within the layer.
  const digits =
    [1, 2, 3, 4, 6, 9, 12, 15].find(
      (count) => Math.abs(Number(x.toPrecision(count)) - x) < 0.02 * thinnest,
    ) ?? 17;
  const origin =
    x === from || x === to ? x : Math.abs(x) < 0.02 * thinnest ? 0 : Number(x.toPrecision(digits));
  const shown = Number(Math.abs(origin).toPrecision(x === from || x === to ? 6 : digits));
  const offset =
    origin === 0 ? names.variable : `${names.variable} ${origin < 0 ? '+' : '-'} ${shown}`;
  const title: Prose = ['Layer at ', formula(`${names.variable} = ${roughly(origin)}`)];
  const y = { title: [formula(names.unknown)] };
  const reach = Math.min(REACH * widest, VISIBLE * (to - from));
  const [start, end] = [Math.max(from, origin - reach), Math.min(to, origin + reach)];
  if (widest <= SAME_SCALE * thinnest) {
    const range = [start - origin, end - origin] as const;
    return [
      {
        title,
        x: { title: [formula(offset)], range },
        y,
        series: seriesOf(drawn, start, end, origin),
      },
    ];
  }
  return [start, end].flatMap((far): Chart[] => {
    const [least, most] = [thinnest / 30, Math.abs(far - origin)];
    if (most <= least) return [];
    const distances = Array.from({ length: 301 }, (_, i) => least * (most / least) ** (i / 300));
    const series = drawn.map(({ curve }, key) => ({
      key,
      line: distances.map((d): Point => [
        d,
        curve.at(Math.min(Math.max(origin + Math.sign(far - origin) * d, from), to)),
      ]),
    }));
    const side =
      start < origin && origin < end ? [far < origin ? ', left side' : ', right side'] : [];
    const distance = formula(far < origin ? `|${offset}|` : offset);
    return [
      {
        title: [...title, ...side],
        x: { title: [distance], log: true, range: [least, most] },
        y,
        series,
      },
    ];
  });
}

/** The key of each series is the index of its curve. */
export function solutionCharts(
  drawn: readonly Drawn[],
  layers: readonly Layer[],
  names: Names,
): Chart[] {
  const domains = drawn.map(({ curve: { x } }) => [x[0], x[x.length - 1]]);
  const [starts, ends] = [0, 1].map((side) => domains.map((domain) => domain[side]));
  const range = [Math.min(...starts), Math.max(...ends)] as const;
  // A varied parameter may move an end; only the part that all curves cover can be zoomed into.
  const shared = [Math.max(...starts), Math.min(...ends)];
  const sites = sitesOf(
    layers.filter(({ x }) => x >= shared[0] && x <= shared[1]),
    shared[1] - shared[0],
  );
  const close = sites.flatMap((site) => zooms(drawn, site, shared, names));
  const whole: Chart = {
    title: close.length > 0 ? ['Whole domain'] : undefined,
    x: { title: [formula(names.variable)], range },
    y: { title: [formula(names.unknown)] },
    series: drawn.map((entry, key) => ({ ...seriesOf([entry], starts[key], ends[key])[0], key })),
  };
  return [whole, ...close];
}
