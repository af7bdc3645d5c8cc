/** A figure to SVG, through Vega-Lite. Colour, dash and marker all differ, for print in grey. */
import * as vega from 'vega';
import { compile, type Config, type TopLevelSpec } from 'vega-lite';
import { escapeHtml, plain } from '../../document/document.js';
import { scaleOf } from './axis.js';
import type { Chart, Figure, Point } from './figure.js';
import { label, labelWidth, withMarkup } from './label.js';
import { layoutOf, type Layout } from './layout.js';

// The colours of Okabe and Ito, which stay apart for colour-blind readers.
const HUES = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#777777'];
const DASHES = [
  [1, 0],
  [6, 2],
  [2, 2],
  [7, 2, 2, 2],
  [10, 3],
  [4, 4],
];
const SHAPES = ['circle', 'square', 'triangle-up', 'diamond', 'triangle-down', 'cross'];
/** Stands for a line without markers, in a legend of markers. */
const BAR = 'M-1.6,-0.2H1.6V0.2H-1.6Z';
const GUIDE = '#555555';
const FONT_SIZE = 13;

const CONFIG: Config = {
  font: "'Times New Roman', Times, 'Nimbus Roman', 'Liberation Serif', serif",
  background: 'white',
  padding: 8,
  aria: false,
  view: { stroke: 'black', strokeWidth: 0.7 },
  title: {
    fontSize: FONT_SIZE + 1,
    fontWeight: 'normal',
    anchor: 'middle',
    frame: 'group',
    offset: 6,
  },
  axis: {
    domain: false,
    gridColor: '#e8e8e8',
    gridWidth: 0.6,
    tickColor: 'black',
    tickWidth: 0.7,
    tickSize: 4,
    labelFontSize: FONT_SIZE,
    labelPadding: 4,
    labelFlush: false,
    labelOverlap: false,
    titleFontSize: FONT_SIZE + 1,
    titleFontWeight: 'normal',
  },
  legend: {
    orient: 'bottom',
    labelFontSize: FONT_SIZE,
    labelLimit: 0,
    symbolStrokeWidth: 1.5,
    columnPadding: 18,
    offset: 12,
  },
};

/** From dark to light, short of the yellow that white paper would swallow. */
const shade = (share: number): string =>
  (vega.scheme('viridis') as (t: number) => string)(0.05 + 0.72 * share);

const hasMarkers = ({ charts }: Figure, key: number): boolean =>
  charts.some(({ series }) =>
    series.some((s) => s.key === key && (s.markers?.length || s.faint?.length)),
  );

/** The channels that tell the entries of the legend apart. */
function channels(figure: Figure, width: number): Record<'color' | 'strokeDash' | 'shape', object> {
  const { legend, ordered } = figure;
  const domain = legend.map((entry) => label(entry.label));
  const others = legend.filter(({ main }) => !main);
  const ranks = legend.map((entry) => others.indexOf(entry));
  const widest = FONT_SIZE * Math.max(...domain.map(labelWidth)) + 50;
  const rows = Math.ceil((legend.length * widest) / Math.max(width, widest));
  const marked = legend.map((_, key) => hasMarkers(figure, key));
  const symbol = marked.includes(true)
    ? { symbolSize: 70, symbolStrokeWidth: 0 }
    : { symbolSize: 600 };
  const shown =
    domain[0] === '' ? null : { title: null, ...symbol, columns: Math.ceil(legend.length / rows) };
  const channel = (main: unknown, pick: (rank: number) => unknown): object => ({
    field: 'entry',
    type: 'nominal',
    scale: { domain, range: ranks.map((rank) => (rank < 0 ? main : pick(rank))) },
    legend: shown,
  });
  return {
    color: channel('black', (rank) =>
      ordered ? shade(rank / Math.max(1, others.length - 1)) : HUES[rank % HUES.length],
    ),
    strokeDash: {
      ...channel(
        DASHES[0],
        (rank) => DASHES[(rank + Number(others.length < legend.length)) % DASHES.length],
      ),
      // Under a field of its own it stays out of the legend, where it would fray the markers.
      ...(marked.includes(true) && { field: 'dash', legend: null }),
    },
    shape: channel(
      marked[ranks.indexOf(-1)] ? 'cross' : BAR,
      (rank) => SHAPES[rank % SHAPES.length],
    ),
  };
}

const pointsOf = ({ series, guides = [] }: Chart): Point[] => [
  ...series.flatMap(({ line, markers = [], faint = [] }) => [...line, ...markers, ...faint]),
  ...guides.flatMap(({ from, to }) => [from, to]),
];

function chartSpec(figure: Figure, chart: Chart, { columns, width, height }: Layout): object {
  const { series, guides = [], title } = chart;
  const x = scaleOf(
    chart.x,
    pointsOf(chart).map(([value]) => value),
    width,
  );
  const y = scaleOf(
    chart.y,
    (figure.sharedRange ? figure.charts : [chart]).flatMap(pointsOf).map(([, value]) => value),
    // Labels lie flat, so an upright axis has room for more.
    1.3 * height,
  );
  const placed = (point: Point): object => ({ x: x.place(point[0]), y: y.place(point[1]) });
  const dataOf = (part: 'line' | 'markers' | 'faint'): object => ({
    values: series.flatMap(({ key, [part]: points = [] }) => {
      const entry = label(figure.legend[key].label);
      return points.map((point) => ({ ...placed(point), entry, dash: entry }));
    }),
  });
  const { color, strokeDash, shape } = channels(figure, columns * (width + 50));

  const layer = [
    ...guides.flatMap(({ from, to, label: text }) => [
      {
        data: { values: [from, to].map(placed) },
        mark: { type: 'line', color: GUIDE, strokeWidth: 0.8 },
      },
      {
        data: {
          values: [
            {
              ...placed([Math.sqrt(from[0] * to[0]), Math.sqrt(from[1]) * Math.sqrt(to[1])]),
              text: label(text),
            },
          ],
        },
        mark: {
          type: 'text',
          color: GUIDE,
          fontSize: FONT_SIZE,
          align: 'right',
          baseline: 'top',
          dx: -2,
          dy: 3,
        },
        encoding: { text: { field: 'text' } },
      },
    ]),
    {
      data: dataOf('line'),
      mark: {
        type: 'line',
        strokeWidth: 1.4,
        strokeJoin: 'round',
        invalid: 'break-paths-filter-domains',
      },
      encoding: {
        color,
        strokeDash: strokeDash,
      },
    },
    ...(figure.legend.some((_, key) => hasMarkers(figure, key))
      ? (['markers', 'faint'] as const)
      : []
    ).map((part) => ({
      data: dataOf(part),
      mark: { type: 'point', filled: true, size: 32, opacity: part === 'faint' ? 0.3 : 1 },
      encoding: { color, shape },
    })),
  ];
  return {
    width,
    height,
    title: title && label(title),
    encoding: {
      x: { field: 'x', type: 'quantitative', ...x.encoding },
      y: { field: 'y', type: 'quantitative', ...y.encoding },
    },
    layer,
  };
}

const GAP = { width: 1, height: 1, data: { values: [] }, mark: 'point', view: { stroke: null } };

export async function draw(figure: Figure): Promise<string> {
  const layout = layoutOf(figure.charts);
  const spec = {
    config: CONFIG,
    columns: layout.columns,
    spacing: 18,
    concat: layout.cells.map((chart) => (chart ? chartSpec(figure, chart, layout) : GAP)),
  } as TopLevelSpec;
  const { textMetrics } = vega as unknown as { textMetrics: object };
  Object.assign(textMetrics, {
    width: ({ fontSize }: { fontSize: number }, text: unknown) =>
      fontSize * labelWidth(String(text ?? '')),
  });
  const view = new vega.View(vega.parse(compile(spec).spec), { renderer: 'none' });
  const svg = withMarkup(await view.toSVG());
  view.finalize();
  return `${svg.replace('>', () => ` role="img"><title>${escapeHtml(plain(figure.caption))}</title>`)}\n`;
}
