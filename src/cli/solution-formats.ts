/** A solution as lines of text. They are made one by one, since a mesh may have millions of nodes. */
import type { Problem } from '../../generator/language/problem/problem.js';
import type { GeneralSolution } from '../runtime/solution.js';
import { summaryOf } from './summary.js';

/** `values` and `slopes` have a column for each unknown; `slopes` has none unless asked for. */
interface Columns {
  readonly x: Float64Array;
  readonly values: readonly Float64Array[];
  readonly slopes: readonly Float64Array[];
}

export function columnsOf(
  solution: GeneralSolution,
  points?: readonly number[],
  withSlopes?: boolean,
): Columns {
  const x = points ? Float64Array.from(points) : solution.x;
  const components = solution.unknowns.map(solution.of);
  return {
    x,
    values: components.map(({ y, at }) => (points ? x.map(at) : y)),
    slopes: withSlopes ? components.map(({ slopeAt }) => x.map(slopeAt)) : [],
  };
}

/** No two are alike, since a name holds no prime. */
const headingsOf = ({ slopes }: Columns, { unknowns }: GeneralSolution): string[] => [
  ...unknowns,
  ...slopes.map((_, k) => `${unknowns[k]}'`),
];

type Format = (columns: Columns, solution: GeneralSolution, problem: Problem) => Generator<string>;

const TABLE_DIGITS = 13;

/** Points keep every digit, which alone tells them apart inside a thin layer. */
const table: Format = function* (columns, solution, problem) {
  for (const line of summaryOf(solution, problem)) yield `# ${line}`;
  const { x, values, slopes } = columns;
  const [corner, shown] = [`# ${problem.variable}`, [...values, ...slopes]];
  const headings = headingsOf(columns, solution).map((name) => ` ${name}`);
  const widths = [
    x.reduce((most, point) => Math.max(most, `${point}`.length), corner.length),
    ...headings.map(({ length }) => Math.max(length, TABLE_DIGITS + 8)),
  ];
  const line = (cells: readonly string[]): string =>
    cells
      .map((text, k) => text.padEnd(widths[k]))
      .join('  ')
      .trimEnd();
  const cell = (value: number): string =>
    (value < 0 ? '' : ' ') + value.toExponential(TABLE_DIGITS - 1);
  yield line([corner, ...headings]);
  for (let i = 0; i < x.length; i++)
    yield line([`${x[i]}`, ...shown.map((column) => cell(column[i]))]);
};

const csv: Format = function* (columns, solution, { variable }) {
  const { x, values, slopes } = columns;
  const shown = [x, ...values, ...slopes];
  // Programs read the columns of a single unknown by these names, whatever the problem calls them.
  yield values.length === 1
    ? ['x', 'y', 'slope'].slice(0, shown.length).join()
    : [variable, ...headingsOf(columns, solution)].join();
  for (let i = 0; i < x.length; i++) yield shown.map((column) => column[i]).join();
};

const NUMBERS_PER_LINE = 4;

function* jsonArray(
  key: string,
  column: Float64Array,
  indent: string,
  comma = ',',
): Generator<string> {
  yield `${indent}${JSON.stringify(key)}: [`;
  for (let from = 0, to = 0; from < column.length; from = to) {
    to += NUMBERS_PER_LINE;
    yield `${indent}  ${column.subarray(from, to).join(', ')}${to < column.length ? ',' : ''}`;
  }
  yield `${indent}]${comma}`;
}

const json: Format = function* ({ x, values, slopes }, solution) {
  const { unknowns } = solution;
  yield '{';
  for (const [key, column] of Object.entries({ x, y: values[0], slope: slopes.at(0) }))
    if (column) yield* jsonArray(key, column, '  ');
  for (const [key, columns] of Object.entries({ values, slopes })) {
    if (columns.length === 0) continue;
    yield `  "${key}": {`;
    for (const [k, name] of unknowns.entries())
      yield* jsonArray(name, columns[k], '    ', k < unknowns.length - 1 ? ',' : '');
    yield '  },';
  }
  // The functions and the entries set to undefined drop out; the opening brace is printed already.
  const printed = { x: undefined, y: undefined };
  const of = Object.fromEntries(
    unknowns.map((name) => [name, { ...solution.of(name), ...printed }]),
  );
  yield JSON.stringify({ ...solution, ...printed, of }, null, 2).slice('{\n'.length);
};

export const SOLUTION_FORMATS = { table, csv, json };
