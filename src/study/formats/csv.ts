/** A study with one cell to a line. */
import { printable } from '../../document/document.js';
import type { Study, StudyRow } from '../result.js';

type Field = string | number | boolean | null | undefined;

function field(value: Field): string {
  if (typeof value !== 'string') return String(value ?? '');
  // A spreadsheet would run text that starts like a formula.
  const text = printable(value).replace(/^\s*[=+\-@]/, "'$&");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function toCsv({ rows, measure }: Study): string {
  const names = [...new Set(rows.flatMap(({ set }) => Object.keys(set)))];
  const method: (keyof StudyRow)[] = ['scheme', 'mesh'];
  const figures: (keyof StudyRow)[] = ['n', 'error', 'order', 'noise'];
  if (measure === 'double-mesh') figures.push('trueError', 'misleading');
  if (rows.some((row) => 'gap' in row)) figures.push('gap');
  figures.push('reference');
  const perUnknown: ('error' | 'order' | 'trueError')[] = ['error', 'order'];
  if (measure === 'double-mesh') perUnknown.push('trueError');
  const parts = Object.keys(rows[0]?.unknowns ?? {}).flatMap((name) =>
    perUnknown.map((key) => [name, key] as const),
  );
  const partNames = parts.map(([name, key]) => `${key}.${name}`);
  const own: string[] = [...method, ...figures, ...partNames, 'failure', 'warnings'];
  const parameters = names.map((name) => (own.includes(name) ? `set.${name}` : name));
  const lines: Field[][] = [
    [...method, ...parameters, ...own.slice(method.length)],
    ...rows.map((row) => [
      ...method.map((key) => row[key] as Field),
      ...names.map((name) => (Object.hasOwn(row.set, name) ? row.set[name] : null)),
      ...figures.map((key) => row[key] as Field),
      ...parts.map(([name, key]) => row.unknowns?.[name][key]),
      row.failure?.message,
      row.warnings.join(' | '),
    ]),
  ];
  return lines.map((line) => `${line.map(field).join(',')}\n`).join('');
}
