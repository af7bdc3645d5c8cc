/** Time against error, as the tolerance or the mesh is refined. */
import { parse, View } from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import { errorOf, labelOf, readCases, runCase, warmRuns, type Case, type Run } from './cases.js';
import type { Results, Setting } from './section.js';

/** A boundary layer, a turning point, twin reaction layers, and a nonlinear corner layer. */
const PANELS = [
  ['cash-04', 1e-4],
  ['cash-06', 1e-4],
  ['cash-14', 1e-4],
  ['cash-20', 1e-2],
] as const;
const TOLERANCES = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10];
const SIZES = [2 ** 8, 2 ** 10, 2 ** 12, 2 ** 14, 2 ** 16];
const SCHEME = 'uniform-fourth-order';
/** Errors below this are the rounding of the reference values. */
const FLOOR = 1e-15;

interface Point {
  readonly panel: string;
  readonly solver: string;
  readonly step: number;
  readonly error: number;
  readonly milliseconds: number;
}

function pointsOf(each: Case, solver: string, runs: readonly Run[]): Point[] {
  const panel = labelOf(each);
  return runs
    .map((run, step) => {
      const error = Math.max(errorOf(each, run), FLOOR);
      return { panel, solver, step, error, milliseconds: 1e3 * run.seconds };
    })
    .filter(({ error }) => error < 1);
}

function draw(values: Point[]): Promise<string> {
  const scale = { type: 'log', nice: false, padding: 10 } as const;
  const spec: TopLevelSpec = {
    data: { values },
    width: 330,
    height: 210,
    mark: { type: 'line', point: true },
    encoding: {
      facet: { field: 'panel', columns: 2, title: null, header: { labelFontSize: 12 } },
      x: {
        field: 'error',
        type: 'quantitative',
        scale,
        title: 'largest error',
        axis: { format: '.0e', values: [1e-15, 1e-12, 1e-9, 1e-6, 1e-3] },
      },
      y: {
        field: 'milliseconds',
        type: 'quantitative',
        scale,
        title: 'time, ms',
        axis: { format: '~g', values: [0.01, 0.1, 1, 10, 100, 1000] },
      },
      order: { field: 'step' },
      color: { field: 'solver', sort: null, title: null, legend: { orient: 'top', labelLimit: 0 } },
    },
  };
  return new View(parse(compile(spec).spec), { renderer: 'none' }).toSVG();
}

function panelOf(each: Case, { scipy }: Setting): Point[] {
  const adaptive = warmRuns(() => TOLERANCES.map((tol) => runCase(each, { tol })));
  const named = warmRuns(() => SIZES.map((n) => runCase(each, { scheme: SCHEME, n })));
  const peer = scipy?.solveBvp(TOLERANCES.map((tol) => [each, tol])) ?? [];
  return [
    ...pointsOf(each, 'layerfit, adaptive', adaptive),
    ...pointsOf(each, `layerfit, ${SCHEME}`, named),
    ...pointsOf(each, 'SciPy solve_bvp', peer),
  ];
}

export async function workPrecisionSection(setting: Setting): Promise<Results> {
  const points = readCases('cash')
    .filter(({ id, set }) => PANELS.some(([name, eps]) => id === name && set?.eps === eps))
    .flatMap((each) => panelOf(each, setting));
  return { plot: await draw(points) };
}
