/** Errors against the mesh, with reference slopes, and against the perturbation parameter. */
import type { Prose } from '../../document/document.js';
import { formula } from '../../document/typeset.js';
import { settings } from '../../study/formats/labels.js';
import type { Choice, Plan } from '../../study/plan/plan.js';
import type { Measurement } from '../../study/result.js';
import type { Findings, Panel } from '../../study/run.js';
import { spread, type Chart, type Figure, type Guide, type Point } from './figure.js';

const MOST_LINES = 5;
const MOST_GROUPS = 3;
const MOST_GUIDES = 3;
/** An observed order this near to a multiple of 1/2 gets that reference slope. */
const NEAR = 0.2;
/** A reference slope lies below its line by this share of the vertical range. */
const CLEARANCE = 0.05;
/** A scan is drawn down to this share of its lowest peak; the peaks are what it is for. */
const DEPTH = 1e-3;

type Lines = readonly (readonly Measurement[])[];

const pointOf = ({ n, error }: Measurement): Point => [n, error ?? NaN];

/** One for each order that is seen on the finest meshes, under the lowest line that shows it. */
function guidesOf(lines: Lines): Guide[] {
  const errors = lines.flat().flatMap(({ error }) => error || []);
  const clearance = Math.max(10, Math.max(...errors) / Math.min(...errors)) ** CLEARANCE;
  const guides = new Map<number, Guide>();
  for (const line of lines) {
    const k = line.findLastIndex(({ order }) => order !== null);
    const observed = line[k]?.order ?? 0;
    const order = observed < 1 ? Math.round(2 * observed) / 2 : Math.round(observed);
    if (order <= 0 || Math.abs(observed - order) > NEAR * Math.sqrt(order)) continue;
    const [[coarse], [fine, error]] = [line[k], line[k + 1]].map(pointOf);
    const low = error / clearance;
    if (low < (guides.get(order)?.to[1] ?? Infinity))
      guides.set(order, {
        from: [coarse, low * (fine / coarse) ** order],
        to: [fine, low],
        label: [formula(`n^-${order}`)],
      });
  }
  return [...guides.values()].slice(0, MOST_GUIDES);
}

const chartOf = (plan: Plan, title: Prose, lines: Lines): Chart => ({
  title,
  x: { title: [formula('n')], log: true, ticks: plan.n },
  y: { title: [plan.doubleMesh ? 'double-mesh difference' : 'maximum error'], log: true },
  series: lines.map((line, key) => ({
    key,
    line: line.map(pointOf),
    markers: line.filter(({ noise }) => !noise).map(pointOf),
    faint: line.filter(({ noise }) => noise).map(pointOf),
  })),
  guides: guidesOf(lines),
});

const withSettings = (title: Prose, at: Choice): Prose =>
  Object.keys(at).length > 0 ? [...title, ', ', ...settings(at)] : title;

/** The panels of all methods, for a few values of the parameters that do not run down a table. */
const groupsOf = ({ panels }: Findings): Panel[][] =>
  spread([...new Set(panels.map(({ at }) => at))], MOST_GROUPS).map((at) =>
    panels.filter((panel) => panel.at === at),
  );

const largestOver = (name: string): Prose => ['largest over ', formula(name)];

/** A line for each method: at the first and the last value of the parameter, and at its worst. */
function comparing(plan: Plan, panels: readonly Panel[]): Chart[] {
  const [{ lines, uniformity, at }] = panels;
  const charts = spread([...lines.keys()], uniformity ? 2 : 3).map((i) =>
    chartOf(
      plan,
      settings(lines[i].choice),
      panels.map((panel) => panel.lines[i].rows),
    ),
  );
  if (!uniformity) return charts;
  const maxima = panels.map((panel) => panel.uniformity?.maxima ?? []);
  return [...charts, chartOf(plan, withSettings(largestOver(uniformity.parameter), at), maxima)];
}

export function convergenceFigure(findings: Findings): Figure {
  const { plan, study } = findings;
  const groups = groupsOf(findings);
  const [[{ down, lines, uniformity, method }]] = groups;
  const caption = [
    `${plan.doubleMesh ? 'Double-mesh differences' : 'Maximum errors'} against the number of intervals, with reference slopes in grey.`,
    study.rows.some(({ noise, error }) => noise && error)
      ? ' Pale markers are rounding noise.'
      : '',
  ];
  if (plan.methods.length > 1 || !down) {
    const legend = plan.methods.map(({ label }) => ({ label: [label] }));
    return {
      caption,
      charts: groups.flatMap((panels) => comparing(plan, panels)),
      legend,
    };
  }
  const charts = groups.map(([panel]) =>
    chartOf(plan, withSettings([method.label], panel.at), [
      ...spread(panel.lines, MOST_LINES).map(({ rows }) => rows),
      ...(panel.uniformity ? [panel.uniformity.maxima] : []),
    ]),
  );
  const legend = [
    ...spread(lines, MOST_LINES).map(({ choice }) => ({
      label: settings({ [down]: choice[down] }),
    })),
    ...(uniformity ? [{ label: largestOver(down), main: true }] : []),
  ];
  return { caption, charts, legend, ordered: true, sharedRange: true };
}

/** The scans on which the verdicts rest. */
export function uniformityFigure(findings: Findings): Figure | undefined {
  const scans = groupsOf(findings)
    .flat()
    .flatMap(({ method, at, uniformity }) =>
      uniformity?.verdict
        ? [
            {
              title: withSettings([method.label], at),
              parameter: uniformity.parameter,
              ...uniformity.verdict.scan,
            },
          ]
        : [],
    );
  if (scans.length === 0) return undefined;
  const [{ parameter, n }] = scans;
  const peaks = scans.map(({ points }) =>
    Math.max(...points.map(({ errors }) => errors.at(-1) ?? 0)),
  );
  const shown = (error: number | null): number =>
    error && error >= DEPTH * Math.min(...peaks) ? error : NaN;
  const isNegative = scans.some(({ points }) => points.some(({ value }) => value < 0));
  return {
    caption: [
      'True maximum errors against ',
      formula(parameter),
      '. A scheme is uniform if the highest point of the curve keeps falling as ',
      formula('n'),
      ' grows.',
    ],
    charts: scans.map(({ title, points }) => ({
      title,
      x: { title: [formula(isNegative ? `|${parameter}|` : parameter)], log: true },
      y: { title: ['maximum error'], log: true },
      series: n.map((_, key) => ({
        key,
        line: points.map(({ value, errors }): Point => [Math.abs(value), shown(errors[key])]),
      })),
    })),
    legend: n.map((intervals) => ({ label: settings({ n: intervals }) })),
    ordered: true,
    sharedRange: true,
  };
}
