/** A solution as lines of text. They are made one by one, since a mesh may have millions of nodes. */
import type { ScalarProblem as Problem } from '../../generator/language/problem/problem.js';
import type { Solution } from '../runtime/solution.js';

type Names = Problem['names'];

interface Columns {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly slope?: Float64Array;
}

export function columnsOf(
  solution: Solution,
  points?: readonly number[],
  slopes?: boolean,
): Columns {
  const x = points ? Float64Array.from(points) : solution.x;
  const y = points ? x.map((point) => solution.at(point)) : solution.y;
  return slopes ? { x, y, slope: x.map((point) => solution.slopeAt(point)) } : { x, y };
}

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

function errorOf({ errorEstimate, measuredError, measuredErrorIsBound }: Solution): string {
  if (errorEstimate !== undefined) return `estimated error ${errorEstimate.toExponential(0)}`;
  if (measuredError === undefined) return 'error not measured';
  return measuredErrorIsBound
    ? `measured error below ${measuredError.toExponential(1)}, too small for the reference to tell`
    : `measured error ${measuredError.toExponential(1)}`;
}

/** The problem as it was understood, and how it was solved. */
export function summaryOf(solution: Solution, { variable }: Names): string[] {
  const { x, layers } = solution;
  const entries = {
    equation: solution.equation,
    'solved as': solution.reducedEquation,
    ends: `${solution.left} at ${variable} = ${x[0]}, ${solution.right} at ${variable} = ${x[x.length - 1]}`,
    parameters: Object.entries(solution.parameters)
      .map(([name, value]) => `${name} = ${rounded(value, 15)}`)
      .join(', '),
    method: `${solution.scheme}, ${x.length - 1} intervals, ${errorOf(solution)}`,
    layers: layers
      .map(
        (layer) => `width ${layer.width.toExponential(1)} at ${variable} = ${rounded(layer.x, 6)}`,
      )
      .join(', '),
  };
  return Object.entries(entries).flatMap(([label, text]) =>
    text ? [`${label}:`.padEnd(12) + text] : [],
  );
}

const TABLE_DIGITS = 13;

/** Points keep every digit, which alone tells them apart inside a thin layer. */
function* table({ x, y, slope }: Columns, solution: Solution, names: Names): Generator<string> {
  for (const line of summaryOf(solution, names)) yield `# ${line}`;
  const heading = `# ${names.variable}`;
  const width = x.reduce((most, point) => Math.max(most, `${point}`.length), heading.length);
  const line = (point: string, value: string, last = ''): string =>
    `${point.padEnd(width)}  ${value.padEnd(TABLE_DIGITS + 8)}  ${last}`.trimEnd();
  const cell = (value: number): string =>
    (value < 0 ? '' : ' ') + value.toExponential(TABLE_DIGITS - 1);
  yield line(heading, ` ${names.unknown}`, slope && ` ${names.unknown}'`);
  for (let i = 0; i < x.length; i++) yield line(`${x[i]}`, cell(y[i]), slope && cell(slope[i]));
}

function* csv(columns: Columns): Generator<string> {
  const values: Float64Array[] = Object.values(columns);
  yield Object.keys(columns).join();
  for (let i = 0; i < columns.x.length; i++) yield values.map((column) => column[i]).join();
}

const NUMBERS_PER_LINE = 4;

function* json(columns: Columns, solution: Solution): Generator<string> {
  yield '{';
  for (const [key, column] of Object.entries(columns) as [string, Float64Array][]) {
    yield `  "${key}": [`;
    for (let from = 0, to = 0; from < column.length; from = to) {
      to += NUMBERS_PER_LINE;
      yield `    ${column.subarray(from, to).join(', ')}${to < column.length ? ',' : ''}`;
    }
    yield '  ],';
  }
  // The functions and the entries set to undefined drop out; the opening brace is printed already.
  yield JSON.stringify({ ...solution, x: undefined, y: undefined }, null, 2).slice('{\n'.length);
}

export const SOLUTION_FORMATS = { table, csv, json };
