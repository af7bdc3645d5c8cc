/** Solutions over the whole domain, and beside that in each of their layers. */
import type { Prose } from '../../document/document.js';
import { formula } from '../../document/typeset.js';
import type { Layer } from '../../numeric/solution.js';
import { rough } from '../../numeric/wording.js';
import type { Chart, Point, Series } from './figure.js';
import { nodesWithin, sample, type Curve } from './sample.js';

export interface Drawn {
  readonly curve: Curve;
  /** True for a scheme's solution, which is known at its nodes and filled in between them. */
  readonly marksNodes?: boolean;
}

/** What the axes are called. */
interface Names {
  readonly variable: string;
  readonly unknown: string;
  /** True if the domain goes on to infinity. */
  readonly isCutOff?: boolean;
}

const MOST_MARKERS = 70;
const MOST_ZOOMS = 8;
/** A layer has decayed to 0.1% this many widths away. */
const REACH = 7;
/** A layer that takes up more of the domain than this is seen without a zoom. */
const VISIBLE = 0.25;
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
    const span = (kind === 'interior' ? 2 : 1) * REACH * width;
    const i = sites.findIndex((site) => Math.abs(site.x - x) <= reach);
    if (i >= 0) sites[i] = { ...sites[i], widest: width };
    else if (width > 0 && span < VISIBLE * length)
      sites.push({ x, thinnest: width, widest: width });
  }
  return sites.slice(0, MOST_ZOOMS).sort((p, q) => p.x - q.x);
}

function seriesOf(
  { curve, marksNodes }: Drawn,
  key: number,
  [from, to]: readonly number[],
  origin?: number,
): Series {
  const moved = ([x, y]: Point): Point => [x - (origin ?? 0), y];
  const nodes = marksNodes ? nodesWithin(curve, from, to).map(moved) : [];
  // A zoom may hold no node at all, so there a scheme's line is its interpolant.
  const line = marksNodes && origin === undefined ? nodes : sample(curve, from, to).map(moved);
  return { key, line, markers: nodes.length <= MOST_MARKERS ? nodes : [] };
}

/** The roundest number within a layer, to stand for a centre that was found numerically. */
function centreOf({ x, thinnest }: Site): number {
  const rounded = Array.from({ length: 17 }, (_, digits) => Number(x.toPrecision(digits + 1)));
  return [0, ...rounded].find((value) => Math.abs(value - x) < thinnest / 2) ?? x;
}

function zooms(
  drawn: readonly Drawn[],
  site: Site,
  [from, to]: readonly number[],
  names: Names,
): Chart[] {
  const { x, thinnest, widest } = site;
  const isEnd = x === from || x === to;
  const origin = isEnd ? x : centreOf(site);
  const shown = Math.abs(isEnd ? Number(x.toPrecision(6)) : origin);
  const offset =
    origin === 0 ? names.variable : `${names.variable} ${origin < 0 ? '+' : '-'} ${shown}`;
  const title: Prose = ['Layer at ', formula(`${names.variable} = ${rough(origin, 3)}`)];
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
        series: drawn.map((entry, key) => seriesOf(entry, key, [start, end], origin)),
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

/** The charts of one unknown. The key of each series is the index of its curve. */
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
    title: close.length > 0 ? [names.isCutOff ? 'Until it settles' : 'Whole domain'] : undefined,
    x: { title: [formula(names.variable)], range },
    y: { title: [formula(names.unknown)] },
    series: drawn.map((entry, key) => seriesOf(entry, key, domains[key])),
  };
  return [whole, ...close].map((chart) => ({ ...chart, group: names.unknown }));
}
