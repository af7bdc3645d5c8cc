/** A study in the papers' layout: the parameter down, n across, and each order under its error. */
import { latexName } from '../../../generator/language/expression/print-latex.js';
import { type Cell, type Prose, type Table, type TableLine } from '../../document/document.js';
import { formula, typeset } from '../../document/typeset.js';
import { figure } from '../../numeric/wording.js';
import { settings } from './labels.js';
import { takes } from '../plan/meshes.js';
import { DEFAULT_DIGITS } from '../plan/options.js';
import type { Choice, Method, Plan } from '../plan/plan.js';
import type { Maximum, Measurement, StudyRow } from '../result.js';
import type { Findings, Panel } from '../run.js';

type Entry = Measurement & Partial<Pick<StudyRow, 'warnings'> & Pick<Maximum, 'partial'>>;

const MARKS: readonly [sign: string, applies: (entry: Entry) => unknown, meaning: string][] = [
  ['*', ({ noise }) => noise, 'Rounding noise, or below the accuracy of the reference solution.'],
  [
    '†',
    ({ misleading }) => misleading,
    'Misleading: it differs from the true error by a factor of more than 4.',
  ],
  [
    '‡',
    ({ partial, error }) => partial && error !== null,
    'Failed cells are left out of this maximum.',
  ],
  ['!', ({ warnings }) => warnings?.length, 'The solver gave a warning.'],
];

const words = (text: string): Cell => ({ content: text ? [text] : [] });

function linesOf(
  { mesh }: Method,
  label: Prose,
  entries: readonly Entry[],
  beside: readonly string[],
  digits: number,
): TableLine[] {
  const shown = (value: number | null | undefined, otherwise: string): string =>
    typeof value === 'number' ? figure(value, digits) : otherwise;
  const errors = entries.map((entry) => ({
    ...words(shown(entry.error, takes(mesh, entry.n) ? 'failed' : '')),
    marks: MARKS.map(([sign, applies]) => (applies(entry) ? sign : '')).join(''),
  }));
  const minor = (name: string, texts: readonly string[]): TableLine[] =>
    texts.some(Boolean)
      ? [{ cells: [name, ...texts, ...beside.map(() => '')].map(words), minor: true }]
      : [];
  return [
    { cells: [{ content: label }, ...errors, ...beside.map(words)] },
    ...minor(
      'order',
      entries.map(({ order }) => order?.toFixed(2).replace(/^-(?=0.00)/, '') ?? ''),
    ),
    ...minor(
      'true error',
      entries.map(({ trueError }) => shown(trueError, '')),
    ),
  ];
}

function caption(plan: Plan, panels: readonly Panel[], subject: string): Prose {
  const [{ at, method }] = panels;
  const sources = new Set(
    panels.flatMap(({ lines }) => lines.map(({ rows }) => rows[0].reference)),
  );
  const against = !sources.has('exact')
    ? 'an adaptive reference solution'
    : `the exact solution${sources.has('adaptive') ? ' (or, where that cannot serve, an adaptive one)' : ''}`;
  const reduced = panels.filter((panel) => panel.method.shifts === 'taylor').length;
  const equation =
    reduced === 0
      ? ''
      : reduced === panels.length
        ? ' of the Taylor-reduced equation'
        : ' of the equation that each scheme discretises';
  const options: Method['options'] = Object.assign(
    {},
    ...panels.map((panel) => panel.method.options),
  );
  const given = settings(plan.functions, { ...plan.set, ...at }, options);
  const over = plan.problem.unknowns.length > 1 ? ' over all unknowns' : '';
  return [
    `${plan.doubleMesh ? 'Double-mesh differences' : 'Maximum errors'}${panels.length === 1 ? ` of ${method.label}` : ''}${over}`,
    ...typeset(subject, [...plan.vary.keys()]),
    ...(given.length > 0 ? [subject ? ', with ' : ' with ', ...given] : []),
    `${plan.doubleMesh ? ', and true errors' : ','} against ${against}${equation}.`,
  ];
}

const GAP_NOTE =
  'Gap: the largest difference between the solution of the Taylor-reduced equation and that of the equation as written.';

function tableOf(
  plan: Plan,
  title: Prose,
  corner: Prose,
  lines: TableLine[],
  hasGap: boolean,
): Table {
  const used = lines.flatMap(({ cells }) => cells.map(({ marks = '' }) => marks)).join('');
  const notes = MARKS.filter(([sign]) => used.includes(sign)).map(
    ([sign, , meaning]) => `${sign} ${meaning}`,
  );
  return {
    kind: 'table',
    caption: title,
    head: [corner, ...plan.n.map((n) => [formula(`n = ${n}`)]), ...(hasGap ? [['gap']] : [])],
    lines,
    notes: [...notes, ...(hasGap ? [GAP_NOTE] : [])].map((note) => [note]),
  };
}

const gapText = ([{ gap }]: readonly StudyRow[]): string =>
  gap === undefined ? '' : gap === null ? 'unknown' : figure(gap);

/** One method, with the parameter down. */
function panelTable(plan: Plan, panel: Panel, down: string, digits: number): Table {
  const { method, uniformity } = panel;
  const hasGap = method.shifts === 'taylor';
  const lines = panel.lines.flatMap(({ choice, rows }) =>
    linesOf(method, [formula(choice[down])], rows, hasGap ? [gapText(rows)] : [], digits),
  );
  if (uniformity) {
    const label = { text: 'max', latex: `\\max_{${latexName(down)}}` };
    const [top, ...rest] = linesOf(method, [label], uniformity.maxima, hasGap ? [''] : [], digits);
    lines.push({ ...top, total: true }, ...rest);
  }
  return {
    ...tableOf(plan, caption(plan, [panel], ''), [formula(down)], lines, hasGap),
    conclusion: uniformity?.verdict && typeset(uniformity.verdict.text, [down]),
  };
}

/** The methods down: their maxima over the parameter, or their one line each if none is varied. */
function comparison(plan: Plan, panels: readonly Panel[], digits: number): Table {
  const [{ down }] = panels;
  const hasGap = !down && panels.some(({ method }) => method.shifts === 'taylor');
  const lines = panels.flatMap(({ method, uniformity, lines: [{ rows }] }) =>
    linesOf(
      method,
      [method.label],
      uniformity?.maxima ?? rows,
      hasGap ? [gapText(rows)] : [],
      digits,
    ),
  );
  return tableOf(
    plan,
    caption(plan, panels, down ? `, at their largest over the tabulated values of ${down}` : ''),
    ['scheme'],
    lines,
    hasGap,
  );
}

/** The tables that set the methods side by side, if there are several and they have maxima. */
export function comparisonTables({ plan, panels }: Findings, digits = DEFAULT_DIGITS): Table[] {
  if (plan.methods.length < 2 || !plan.perturbation) return [];
  const groups: Choice[] = [...new Set(panels.map(({ at }) => at))];
  return groups.map((at) =>
    comparison(
      plan,
      panels.filter((panel) => panel.at === at),
      digits,
    ),
  );
}

export function errorTables({ plan, panels }: Findings, digits = DEFAULT_DIGITS): Table[] {
  const [{ down }] = panels;
  return down
    ? panels.map((panel) => panelTable(plan, panel, down, digits))
    : [comparison(plan, panels, digits)];
}
