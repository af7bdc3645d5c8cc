import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseProblem } from '../../../../generator/language/problem/parse.js';
import { plain } from '../../../../src/document/document.js';
import { solve } from '../../../../src/index.js';
import { studyFigures } from '../../../../src/report/plot/index.js';
import { envelope } from '../../../../src/report/plot/sample.js';
import { solutionCharts } from '../../../../src/report/plot/solutions.js';
import { planStudy } from '../../../../src/study/plan/plan.js';
import { runStudy } from '../../../../src/study/run.js';
import { scratchFolder } from '../../../support/input.js';
import { LAYER, SMALL_SHIFTS } from '../../../support/study-problems.js';
import { layerfit } from '../../../support/cli.js';

const { folder, save } = scratchFolder();
const figures = (problem, options, kind) =>
  studyFigures(runStudy(planStudy(parseProblem(problem), { verdict: false, ...options })), kind);
const TWIN = {
  equation: "eps^2*u'' = u - 1",
  domain: [0, 1],
  parameters: { eps: 1e-9 },
  left: 0,
  right: 0,
};

test('each layer of width 1e-9 is drawn across its own zoom', () => {
  const solution = solve(TWIN);
  const [, ...zooms] = solutionCharts([{ curve: solution }], solution.layers, {
    variable: 'x',
    unknown: 'u',
  });
  expect(zooms.map(({ title }) => plain(title!))).toEqual(['Layer at x = 0', 'Layer at x = 1']);
  for (const { series } of zooms) {
    const [{ line }] = series;
    expect(line.filter(([, y]) => y > 0.1 && y < 0.9).length).toBeGreaterThan(30);
    line.forEach(([x, y]) => expect(y).toBeCloseTo(1 - Math.exp(-Math.abs(x) / 1e-9), 5));
  }
});

test('solve --plot writes SVG in the names of the problem', async () => {
  const path = join(folder, 'twin.svg');
  expect(
    (await layerfit('solve', save('twin.json', JSON.stringify(TWIN)), '--plot', path)).status,
  ).toBe(0);
  const svg = readFileSync(path, 'utf8');
  expect(svg).toMatch(/^<svg xmlns/);
  expect(svg.match(/class="mark-line/g)).toHaveLength(3);
  expect(svg).toContain('<tspan font-style="italic">u</tspan>');
  expect(svg.replace(/<[^>]*>/g, '')).toMatch(/\(x − 1\) \/ 10−9/);
  expect(svg).not.toMatch(/NaN|undefined|[\ue000-\ue003]/);
});

test('waves are drawn with several points each, though the mesh has few', () => {
  const solution = solve({
    equation: "y'' + 200^2*y = 0",
    domain: [0, 1],
    left: 0,
    right: "y' = 200*cos(200)",
  });
  const [{ line }] = solutionCharts([{ curve: solution }], [], { variable: 'x', unknown: 'y' })[0]
    .series;
  const chords = line
    .slice(1)
    .map(([x, y], i) => (y + line[i][1]) / 2 - Math.sin(100 * (x + line[i][0])));
  expect(Math.max(...chords.map(Math.abs))).toBeLessThan(0.05);
});

test('a million nodes are thinned without losing a spike', () => {
  const x = Float64Array.from({ length: 1e6 }, (_, i) => i);
  const points = envelope(
    x,
    x.map((i) => Number(i === 123_457)),
  );
  expect(points.length).toBeLessThan(5000);
  expect(points).toContainEqual([123_457, 1]);
});

test('reference slopes are the orders that are seen', () => {
  const [{ charts }] = figures(
    LAYER,
    { scheme: 'upwind,central', n: '64..256', set: { eps: 0.2 } },
    'convergence',
  );
  const slopes = charts[0].guides!.map(({ from, to, label }) => [
    plain(label),
    Math.log2(from[1] / to[1]) / Math.log2(to[0] / from[0]),
  ]);
  expect(slopes).toEqual([
    ['n^-1', 1],
    ['n^-2', 2],
  ]);
});

test('the pointwise error peaks at the error of the table', () => {
  const findings = runStudy(planStudy(parseProblem(LAYER), { scheme: 'upwind', n: [16, 64] }));
  const peaks = studyFigures(findings, 'error')[0].charts[0].series.map(({ line }) =>
    Math.max(...line.map(([, y]) => y)),
  );
  expect(peaks).toEqual(findings.study.rows.map(({ error }) => error));
});

test('each varied parameter gets a family; layers of unlike widths share a logarithmic axis', () => {
  const vary = { delta: '0,0.9*eps', eps: '1e-2,1e-5,1e-9' };
  const [shifts, widths] = figures(SMALL_SHIFTS, { scheme: 'ilin', n: 16, vary }, 'family');
  expect(shifts.legend.map(({ label }) => plain(label))).toEqual(['delta = 0', 'delta = 0.9*eps']);
  expect(shifts.charts[1].x.log).toBeUndefined();
  expect(widths.charts[1].x.log).toBe(true);
  expect(widths.charts[1].x.range![0]).toBeLessThan(1e-9);
});

test('each unknown of a system has its own charts, and a weak layer is drawn from a round value', async () => {
  const path = join(folder, 'pair.svg');
  const pair = {
    equations: ["1e-6*u' = -u", "w' = u"],
    domain: [0, 1],
    conditions: ['u(0) = 1', 'w(0) = 2'],
  };
  await layerfit('solve', save('pair.json', JSON.stringify(pair)), '--plot', path);
  const text = readFileSync(path, 'utf8').replace(/<[^>]*>/g, '');
  expect(text.match(/[uw]: (Whole|Layer)/g)).toEqual([
    'u: Whole',
    'u: Layer',
    'w: Whole',
    'w: Layer',
  ]);
  expect(text).toMatch(/\(w − 2\) \/ 10−[67]/);
});
