import { WRITERS } from '../../document/index.js';
import { toCsv } from './csv.js';
import type { Format } from '../plan/options.js';
import type { Findings } from '../run.js';
import { comparisonTables, errorTables } from './tables.js';

export function formatStudy(
  findings: Findings,
  { format, digits, fragment }: { format: Format; digits?: number; fragment?: boolean },
): string {
  if (format === 'json') return JSON.stringify(findings.study, null, 2);
  if (format === 'csv') return toCsv(findings.study);
  const tables = [...errorTables(findings, digits), ...comparisonTables(findings, digits)];
  return WRITERS[format === 'table' ? 'text' : format](tables, fragment);
}
