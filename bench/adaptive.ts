/** The adaptive solver over the sets of cases, beside solve_bvp. */
import { errorOf, labelOf, readCases, runCase, warmRuns, type Case, type Run } from './cases.js';
import type { Results, Setting } from './section.js';
import { againstTarget, figure, milliseconds, NOT_MEASURED, type Table } from './table.js';
import { median, quantile } from './timing.js';

const TOLERANCE = 1e-8;
/** An answer counts as right within this; the cases themselves are known to 2e-10. */
const RIGHT = 10 * TOLERANCE;

interface Group {
  readonly name: string;
  readonly cases: readonly Case[];
  /** The median time, in U. */
  readonly target?: number;
  /** False where solve_bvp cannot state the problems. */
  readonly hasPeer: boolean;
}

function groups(): Group[] {
  const cash = readCases('cash');
  const shifts = readCases('shifts-and-layers');
  return [
    { name: 'linear Cash', cases: cash.filter((c) => c.linear), target: 9000, hasPeer: true },
    { name: 'nonlinear Cash', cases: cash.filter((c) => !c.linear), hasPeer: true },
    { name: 'shifts and layers', cases: shifts, target: 150_000, hasPeer: false },
  ];
}

const HEADING = [
  'Cases',
  'Solver',
  'Right',
  'Wrong',
  'Failed',
  'Largest error',
  'Median',
  '9th decile',
  'Median, U',
  'Time ratio',
];

/** Times are over the cases that a solver got right; so is the median ratio to our own time. */
function summary(
  cases: readonly Case[],
  runs: readonly Run[],
  own: readonly Run[],
  unit: number,
): string[] {
  const errors = cases.map((each, k) => errorOf(each, runs[k]));
  const answered = errors.filter(Number.isFinite);
  const right = [...cases.keys()].filter((k) => errors[k] <= RIGHT);
  const times = right.map((k) => runs[k].seconds);
  return [
    ...[right.length, answered.length - right.length, cases.length - answered.length].map(String),
    Math.max(0, ...answered).toExponential(1),
    milliseconds(median(times)),
    milliseconds(quantile(times, 0.9)),
    figure(median(times) / unit),
    figure(median(right.map((k) => runs[k].seconds / own[k].seconds))),
  ];
}

function everyCase(
  { name, cases }: Group,
  own: Run[],
  peer: Run[] | undefined,
  unit: number,
): Table {
  const cells = (each: Case, run?: Run): string[] =>
    run?.values
      ? [figure(run.seconds / unit), errorOf(each, run).toExponential(1)]
      : [run ? 'failed' : NOT_MEASURED, NOT_MEASURED];
  const rows = cases.map((each, k) => [
    labelOf(each),
    ...cells(each, own[k]),
    ...cells(each, peer?.[k]),
  ]);
  return {
    id: name,
    title: name,
    rows: [['Case', 'layerfit, U', 'Error', 'solve_bvp, U', 'Error'], ...rows],
  };
}

export function adaptiveSection({ unit, scipy, verbose }: Setting): Results {
  const [targets, rows, details]: [string[][], string[][], Table[]] = [[], [HEADING], []];
  for (const group of groups()) {
    const { name, cases, target, hasPeer } = group;
    const own = warmRuns(() => cases.map((each) => runCase(each, { tol: TOLERANCE })));
    const peer = hasPeer ? scipy?.solveBvp(cases.map((each) => [each, TOLERANCE])) : undefined;
    const label = `${cases.length} ${name}`;
    rows.push([label, 'layerfit', ...summary(cases, own, own, unit)]);
    if (peer) rows.push([label, '`solve_bvp`', ...summary(cases, peer, own, unit)]);
    if (verbose) details.push(everyCase(group, own, peer, unit));
    if (target === undefined) continue;
    const times = own.map((run, k) => (errorOf(cases[k], run) <= RIGHT ? run.seconds : Infinity));
    targets.push([
      `Adaptive, median of the ${name} cases`,
      ...againstTarget(median(times) / unit, target, 'U'),
    ]);
  }
  return {
    targets,
    tables: [...details, { id: 'adaptive', title: `To a tolerance of ${TOLERANCE}`, rows }],
  };
}
