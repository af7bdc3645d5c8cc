/**
 * The level at which the reactions alone would come to rest, as a pellet that has burnt out does. Away from its layers a
 * solution is often near it, and a start from there saves following a thin front across the domain.
 */
import { eliminate, substituteBack } from '../../../linear/dense-elimination.js';
import type { BoundProblem } from '../../problem/kernel.js';
import { Curve, type Curves } from '../../problem/piecewise-polynomial.js';
import { inertiasOf } from '../pseudo-time.js';

const MOST_STEPS = 2000;
// As shares of each unknown's size: the longest step, and one that counts as none.
const [LONGEST, AT_REST] = [0.1, 1e-9];
// A step in time is this many times shorter than that in which a change could grow by a factor e.
const CAUTION = 4;

/** By implicit Euler steps from the start's values in the middle of the domain. Undefined if they run away. */
export function restStateOf(problem: BoundProblem, start: Curves): Curves | undefined {
  const { from, to, terms, entries, orders } = problem;
  const inertias = inertiasOf(problem);
  const n = inertias.length;
  if (n === 0 || terms.some(({ integral }) => integral)) return undefined;
  const middle = Float64Array.of(0.53 * (to - from));
  const isConstant = (j: number): boolean => j >= problem.functions && j < problem.names.length;
  const columns = orders.map((_, j) => inertias.findIndex(({ unknown }) => unknown === j));
  let levels = start.map((curve, j) =>
    columns[j] >= 0 || isConstant(j) ? curve.at(from, middle[0], 0) : 0,
  );
  const sizes = start.map((curve) => curve.height() || 1);
  const fields = new Float64Array(entries.length + orders.length);
  for (let step = 0, rate = 0; step < MOST_STEPS; step++) {
    const state = Float64Array.from(terms, ({ unknown, order }) =>
      order === 0 ? levels[unknown] : 0,
    );
    problem.sample(fields, 1, from, middle, state);
    const rows = new Float64Array(n * (n + 1));
    let [growth, speed] = [0, 0];
    inertias.forEach(({ equation, signAt }, i) => {
      const [row, sign] = [rows.subarray(i * (n + 1), (i + 1) * (n + 1)), signAt(fields, 1, 0)];
      row[n] = -sign * fields[entries.length + equation];
      entries.forEach(({ equation: own, term }, field) => {
        const { unknown, order } = terms[term];
        if (own !== equation || order > 0) return;
        row[n] += sign * fields[field] * state[term];
        if (columns[unknown] >= 0) row[columns[unknown]] -= sign * fields[field];
      });
      const others = row.reduce(
        (total, entry, k) => (k === i || k === n ? total : total + Math.abs(entry)),
        0,
      );
      growth = Math.max(growth, others - row[i]);
      speed = Math.max(
        speed,
        Math.abs(row[n]) /
          Math.max(sizes[inertias[i].unknown], Math.abs(levels[inertias[i].unknown])),
      );
    });
    rate = Math.max(CAUTION * growth, speed / LONGEST, rate / 2);
    for (let i = 0; i < n; i++) rows[i * (n + 1) + i] += rate;
    eliminate(rows, n + 1, n);
    substituteBack(rows, n + 1, n);
    const changes = columns.map((i) => (i < 0 ? 0 : rows[i * (n + 1) + n]));
    if (!changes.every(Number.isFinite)) return undefined;
    levels = levels.map((level, j) => level + changes[j]);
    if (changes.every((change, j) => Math.abs(change) < AT_REST * sizes[j]))
      return step === 0
        ? undefined
        : start.map(({ mesh, degree }, j) => Curve.fit(() => levels[j], mesh, degree));
  }
  return undefined;
}
