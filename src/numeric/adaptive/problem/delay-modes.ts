/**
 * A shift far shorter than an element acts there like its Taylor expansion. The true equation may
 * have growing modes that the expansion lacks, as y'' + y'(x - d) has for d above pi/2. They are
 * counted by the turns that one symbol makes about the other along the imaginary axis.
 */
import type { BoundProblem, Entry } from './kernel.js';

/** To a mode as wide as the element, a shift of under this many radii looks like its expansion. */
export const SHORT_SHIFT = 0.25;

// The first modes to grow are the slowest, so a few dozen turns of the longest shift are enough.
const MOST_STEPS = 400;

/** True if the expansion of a short shift has a second term. It may not reach the equation's own order. */
export function isExpanded({ terms, orders }: BoundProblem, { equation, term }: Entry): boolean {
  const { unknown, order } = terms[term];
  return order + Number(unknown === equation) < orders[unknown];
}

/** The argument of the determinant of a complex matrix, which is spoilt. */
function phaseOf(re: number[], im: number[], n: number): number {
  let phase = 0;
  const sizeAt = (at: number): number => Math.abs(re[at]) + Math.abs(im[at]);
  for (let k = 0, top = 0; k < n; k++, top += n) {
    let best = top;
    for (let row = top + n; row < n * n; row += n)
      if (sizeAt(row + k) > sizeAt(best + k)) best = row;
    for (let j = k; j < n && best !== top; j++)
      for (const part of [re, im])
        [part[top + j], part[best + j]] = [part[best + j], -part[top + j]];
    const [p, q] = [re[top + k], im[top + k]];
    phase += Math.atan2(q, p);
    for (let row = top + n; row < n * n; row += n) {
      if (sizeAt(row + k) === 0) continue;
      const u = (re[row + k] * p + im[row + k] * q) / (p * p + q * q);
      const v = (im[row + k] * p - re[row + k] * q) / (p * p + q * q);
      for (let j = k + 1; j < n; j++) {
        re[row + j] -= u * re[top + j] - v * im[top + j];
        im[row + j] -= u * im[top + j] + v * re[top + j];
      }
    }
  }
  return phase;
}

// The cosine and the sine of whole quarter turns.
const [REAL, IMAGINARY] = [
  [1, 0, -1, 0],
  [0, 1, 0, -1],
];

/** `coefficient(k)` is entry k of the problem, frozen at one point, and `shifts` are those of the terms there. */
export function hidesModes(
  problem: BoundProblem,
  coefficient: (entry: number) => number,
  shifts: readonly number[],
  radius: number,
): boolean {
  const { terms, entries, rows } = problem;
  const n = problem.orders.length;
  let longest = 0;
  for (const by of shifts)
    if (Math.abs(by) <= SHORT_SHIFT * radius) longest = Math.max(longest, Math.abs(by));
  if (longest === 0) return false;
  const parts: number[][] = [[], [], [], []];
  const [re, im, plainRe, plainIm] = parts;
  let phase = 0;
  let frequency = 0.1 / longest;
  for (let step = 0, isDominant = false; step < MOST_STEPS && !isDominant; step++) {
    for (const part of parts) for (let at = 0; at < n * n; at++) part[at] = 0;
    isDominant = true;
    for (let equation = 0; equation < n; equation++) {
      let margin = 0;
      for (let k = rows[equation]; k < rows[equation + 1]; k++) {
        const { unknown, order } = terms[entries[k].term];
        const by = shifts[entries[k].term];
        if (Math.abs(by) > longest) continue;
        let size = coefficient(k);
        for (let d = 0; d < order; d++) size *= frequency;
        const [p, q] = [size * REAL[order & 3], size * IMAGINARY[order & 3]];
        const [at, angle] = [equation * n + unknown, by * frequency];
        const cos = by === 0 ? 1 : Math.cos(angle);
        const sin = by === 0 ? 0 : Math.sin(angle);
        const turn = by !== 0 && isExpanded(problem, entries[k]) ? angle : 0;
        re[at] += p * cos - q * sin;
        im[at] += q * cos + p * sin;
        plainRe[at] += p - q * turn;
        plainIm[at] += q + p * turn;
        margin += Math.abs(size) * (k === rows[equation] ? 1 : -2);
      }
      isDominant &&= margin > 0;
    }
    const turn = phaseOf(re, im, n) - phaseOf(plainRe, plainIm, n) - phase;
    phase += turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI));
    frequency += Math.min(0.5 * frequency, 0.4 / longest);
  }
  return Math.abs(phase) > 1.6 * Math.PI;
}
