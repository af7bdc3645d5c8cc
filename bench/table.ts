/** The benchmark's tables: printed, and kept in the docs between markers. */

export interface Table {
  /** Names its markers in docs/performance.md. */
  readonly id: string;
  readonly title: string;
  /** The first row is the heading. */
  readonly rows: readonly (readonly string[])[];
}

export const NOT_MEASURED = '-';

export const figure = (value: number, digits = 3): string =>
  Number(value.toPrecision(digits)).toLocaleString('en-US', { maximumFractionDigits: 6 });

export const milliseconds = (seconds: number): string => `${figure(1e3 * seconds)} ms`;

/** The cells for a figure, its target, and their ratio. */
export const againstTarget = (value: number, target: number, unit: string): string[] => [
  `${figure(value)} ${unit}`,
  `${figure(target)} ${unit}`,
  (value / target).toFixed(2),
];

export function markdown({ rows }: Table): string {
  const widths = rows[0].map((_, k) => Math.max(3, ...rows.map((row) => row[k].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, k) => cell.padEnd(widths[k])).join(' | ')} |`;
  const rule = widths.map((width) => '-'.repeat(width));
  return [rows[0], rule, ...rows.slice(1)].map(line).join('\n');
}

export function withTable(page: string, table: Table): string {
  const opening = `<!-- bench: ${table.id} -->`;
  const start = page.indexOf(opening);
  const end = page.indexOf('<!-- end -->', start);
  if (start < 0 || end < 0) throw new Error(`the page has no markers for ${table.id}`);
  return `${page.slice(0, start)}${opening}\n\n${markdown(table)}\n\n${page.slice(end)}`;
}
