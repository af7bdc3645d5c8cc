/** A study's figures against x: solutions, their errors, and families over a parameter. */
import type { Prose } from '../../document/document.js';
import { formula } from '../../document/typeset.js';
import type { GeneralSolution } from '../../runtime/solution.js';
import { attempt, failed } from '../../numeric/attempt.js';
import { settings } from '../../study/formats/labels.js';
import { nodalErrors, solveWith } from '../../study/measure.js';
import type { Choice, Plan } from '../../study/plan/plan.js';
import { spread, type Chart, type Figure } from './figure.js';
import { envelope } from './sample.js';
import { solutionCharts, type Drawn } from './solutions.js';

const MOST_MESHES = 4;
const MOST_CURVES = 6;
/** The mesh nearest to this shows its nodes well. */
const SHOWN_INTERVALS = 32;

/** The middle value of each varied parameter. */
const middle = ({ vary }: Plan): Choice =>
  Object.fromEntries([...vary].map(([name, values]) => [name, values[values.length >> 1]]));

const withSettings = (...sets: Plan['set'][]): Prose => {
  const given = settings(...sets);
  return given.length > 0 ? [', with ', ...given] : [];
};

const IN_LAYERS = ', and a zoom into each layer';

type Entry = Omit<Drawn, 'curve'> & { readonly curve: GeneralSolution };

/** The charts of each unknown in turn, with zooms into the layers of the `leading` entries. */
const chartsOf = (
  { problem }: Plan,
  entries: readonly Entry[],
  leading: readonly Entry[],
): Chart[] =>
  problem.unknowns.flatMap(({ name }) =>
    solutionCharts(
      entries.map(({ curve, marksNodes }) => ({ curve: curve.of(name), marksNodes })),
      leading.flatMap(({ curve }) => curve.of(name).layers),
      { variable: problem.variable, unknown: name },
    ),
  );

const hasZooms = ({ problem }: Plan, charts: readonly Chart[]): boolean =>
  charts.length > problem.unknowns.length;

export function solutionFigure(plan: Plan): Figure | undefined {
  const set = { ...plan.set, ...middle(plan) };
  const n = plan.n.findLast((intervals) => intervals <= SHOWN_INTERVALS) ?? plan.n[0];
  const readings = [...new Set(plan.methods.map(({ shifts }) => shifts))];
  const entries = [
    ...readings.map((shifts, i) => ({
      curve: plan.references.adaptive(set, shifts),
      label: [shifts === 'taylor' ? 'true solution (Taylor-reduced)' : 'true solution'],
      main: i === 0,
      marksNodes: false,
    })),
    ...plan.methods.map((method) => {
      const own = method.mesh.nodes ? method.mesh.nodes.length - 1 : n;
      return {
        curve: solveWith(plan, method, set, own),
        label: [own === n ? method.label : `${method.label}, n = ${own}`],
        marksNodes: true,
      };
    }),
  ].flatMap(({ curve, ...rest }) => (failed(curve) ? [] : [{ curve, ...rest }]));
  if (entries.length === 0) return undefined;
  const charts = chartsOf(plan, entries, entries.slice(0, 1));
  return {
    caption: [
      'Solutions',
      ...withSettings(set, { n }),
      hasZooms(plan, charts) ? `${IN_LAYERS}, where a scheme's line is its interpolant` : '',
      '. Markers are the nodes.',
    ],
    charts,
    legend: entries,
  };
}

export function errorFigure(plan: Plan): Figure | undefined {
  const set = { ...plan.set, ...middle(plan) };
  const { unknowns, variable } = plan.problem;
  const meshes = spread(plan.n, MOST_MESHES);
  const charts = plan.methods.flatMap((method): Chart[] => {
    const reference = plan.references.of(set, method.shifts);
    if (failed(reference)) return [];
    // Half of an adapted mesh lies inside the layers, where x could not tell its nodes apart.
    const byIndex = method.mesh.option !== 'uniform';
    const solutions = meshes.map((n) => solveWith(plan, method, set, n, true));
    const title = byIndex ? ['node, ', formula('i/n')] : [formula(variable)];
    return unknowns.flatMap(({ name }, k): Chart[] => {
      const series = solutions.flatMap((solution, key) => {
        if (failed(solution)) return [];
        const errors = attempt(() => nodalErrors(solution.of(name), reference.components[k]));
        if (failed(errors)) return [];
        const x = byIndex ? solution.x.map((_, i, { length }) => i / (length - 1)) : solution.x;
        // The error at an end with a given value is rounding, and would stretch the axis.
        return [{ key, line: envelope(x.subarray(1, -1), errors.subarray(1, -1)) }];
      });
      const isSystem = unknowns.length > 1;
      const y = { title: isSystem ? ['error in ', formula(name)] : ['error'], log: true };
      const group = isSystem ? method.label : undefined;
      return series.length > 0 ? [{ title: [method.label], x: { title }, y, series, group }] : [];
    });
  });
  if (charts.length === 0) return undefined;
  return {
    caption: ['The absolute error at each interior node', ...withSettings(set), '.'],
    charts,
    legend: meshes.map((n) => ({ label: settings({ n }) })),
    ordered: true,
    sharedRange: true,
  };
}

/** One for each parameter that takes several values: the true solution of the equation as written. */
export function familyFigures(plan: Plan): Figure[] {
  return [...plan.vary].flatMap(([name, values]) => {
    const others = Object.fromEntries(
      Object.entries(middle(plan)).filter(([other]) => other !== name),
    );
    const entries = spread(values, MOST_CURVES).flatMap((value) => {
      const curve = plan.references.adaptive(
        { ...plan.set, ...middle(plan), [name]: value },
        'exact',
      );
      return failed(curve) ? [] : [{ curve, label: settings({ [name]: value }) }];
    });
    if (entries.length < 2) return [];
    const charts = chartsOf(plan, entries, entries);
    const caption = [
      `The true solution${plan.problem.shifts.length > 0 ? ' of the equation as written' : ''} for several values of `,
      formula(name),
      ...withSettings(plan.set, others),
      `${hasZooms(plan, charts) ? IN_LAYERS : ''}.`,
    ];
    return [{ caption, charts, legend: entries, ordered: true }];
  });
}
