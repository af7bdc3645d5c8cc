/** The text that `npm run reproduce` prints. */
import { isExpected } from './agreement.js';
import type { Figure } from './figures.js';
import { STATUSES, type Paper } from './papers.js';

export interface Result {
  readonly paper: Paper;
  readonly figures: readonly Figure[];
}

export function aligned(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => row[k].length)));
  const line = (row: readonly string[]): string =>
    row.map((text, k) => text.padEnd(widths[k])).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}

function settingOf({ set, options, x }: Figure): string {
  const brief = (value: unknown): unknown =>
    typeof value === 'number' ? Number(value.toPrecision(5)) : value;
  return Object.entries({ ...set, ...options, ...(x !== undefined && { x }) })
    .map(([name, value]) => `${name}=${brief(value)}`)
    .join(' ');
}

const figureRow = (figure: Figure): string[] => [
  figure.table,
  figure.problem,
  figure.scheme,
  settingOf(figure),
  String(figure.n),
  figure.measure,
  figure.printed,
  figure.measure === 'value' ? figure.ours.toFixed(7) : figure.ours.toExponential(4),
  isExpected(figure) ? figure.status : `UNEXPECTED: recomputed ${figure.recomputed}`,
];

const COUNTED = ['cells', ...STATUSES, 'unexpected'];

function countsOf(figures: readonly Figure[]): string[] {
  const expected = figures.filter(isExpected);
  const byStatus = STATUSES.map((name) => expected.filter(({ status }) => status === name).length);
  return [figures.length, ...byStatus, figures.length - expected.length].map(String);
}

export function paperReport({ paper, figures }: Result): string {
  const head = [
    'table',
    'problem',
    'scheme',
    'setting',
    'n',
    'measure',
    'printed',
    'ours',
    'status',
  ];
  const counts = countsOf(figures).map((count, k) => `${count} ${COUNTED[k]}`);
  const table = aligned([head, ...figures.map(figureRow)]);
  return [`# ${paper.name}`, paper.source, table, counts.join(', ')].join('\n\n');
}

export const summary = (results: readonly Result[]): string =>
  aligned([
    ['paper', ...COUNTED],
    ...results.map(({ paper, figures }) => [paper.name, ...countsOf(figures)]),
    ['all', ...countsOf(results.flatMap(({ figures }) => figures))],
  ]);
