/** The warnings of a study's many solves, with each kind said once. */
import { readingWarnings } from '../../generator/language/problem/checks/doubts.js';
import { describeSet } from '../../generator/language/problem/parameters.js';
import { figure } from '../numeric/wording.js';
import { failed } from '../numeric/attempt.js';
import { measuredBy, type Line } from './table-line.js';
import type { Plan } from './plan/plan.js';
import type { StudyRow } from './result.js';

interface Remark {
  /** The method that it is about, or nothing if it is about the problem. */
  readonly subject: string;
  readonly where: string;
  readonly text: string;
}

const NO_VERDICT =
  'there is no verdict on uniformity, since that takes other n than given nodes have';

function cellRemarks({ failure, misleading, error, trueError, warnings }: StudyRow): string[] {
  const remarks = failure ? [`failed: ${failure.message}`] : [];
  if (misleading)
    remarks.push(
      `the double-mesh figure is ${figure(error ?? 0)}, but the true error is ${figure(trueError ?? 0)}`,
    );
  // The rest of a solver's warning estimates the error, which a study has measured.
  return [...remarks, ...warnings.map((warning) => warning.split(/(?<=\.) (?=[A-Z])/)[0])];
}

function gapRemarks(rows: readonly StudyRow[]): string[] {
  const { gap, error, trueError } = rows[rows.length - 1];
  if (gap === null)
    return ['the gap to the equation as written is unknown, as one of the two could not be solved'];
  return gap !== undefined && gap > Math.max(trueError ?? error ?? Infinity, 1e-10)
    ? [
        `errors are against the Taylor-reduced equation, whose solution is ${figure(gap)} away from that of the equation as written: more than the error on the finest mesh`,
      ]
    : [];
}

function remarksOf({ references, judges }: Plan, line: Line): Remark[] {
  const { method, choice, set } = line;
  const rows = measuredBy(method, line.rows);
  const reference = references.of(set, method.shifts);
  const general = [...(failed(reference) ? [] : reference.warnings), ...gapRemarks(rows)];
  return [
    ...general.map((text) => ({ subject: '', where: describeSet(choice), text })),
    ...(judges && method.mesh.nodes
      ? [{ subject: method.label, where: '', text: NO_VERDICT }]
      : []),
    ...rows.flatMap((row) => {
      const where = [describeSet(choice), `n = ${row.n}`].filter(Boolean).join(', ');
      return cellRemarks(row).map((text) => ({ subject: method.label, where, text }));
    }),
  ];
}

export function studyWarnings(plan: Plan, lines: readonly Line[]): string[] {
  // Every solve repeats these, and they are about no one method or mesh.
  const misread = [...new Set(lines.flatMap(({ set }) => readingWarnings(plan.problem, set)))];
  const kinds = new Map<string, { first: Remark; places: Set<string> }>();
  for (const remark of lines.flatMap((line) => remarksOf(plan, line))) {
    if (misread.some((warning) => remark.text.endsWith(warning))) continue;
    const kind = `${remark.subject} ${remark.text.replace(/-?\d[\d.]*(e[-+]?\d+)?/g, '#')}`;
    const entry = kinds.get(kind) ?? { first: remark, places: new Set() };
    kinds.set(kind, entry);
    entry.places.add(remark.where);
  }
  const others = [...kinds.values()].map(({ first: { subject, where, text }, places }) => {
    const more = places.size > 1 ? ` (and ${places.size - 1} more like it)` : '';
    const place = [subject, where && `at ${where}${more}`].filter(Boolean).join(' ');
    return place ? `${place}: ${text}` : text;
  });
  return [...misread, ...others];
}
