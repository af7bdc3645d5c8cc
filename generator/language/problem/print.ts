/** A problem as it was understood, in text or LaTeX. */
import { add, sym, type Expr } from '../expression/expr.js';
import { latexName, printLatex } from '../expression/print-latex.js';
import { precedence, printText, SUM } from '../expression/print-text.js';
import { isUnknown, readingIndex, termOf, X } from './problem.js';
import type { Condition, Problem, Reading } from './problem.js';

export type Notation = 'text' | 'latex';

const PRINTERS = { text: printText, latex: printLatex };
const spell = (name: string, notation: Notation): string =>
  notation === 'text' ? name : latexName(name);

function printReading(problem: Problem, reading: Reading, notation: Notation): string {
  const print = (e: Expr): string => printInProblem(problem, e, notation);
  if (reading.kind === 'value') {
    const name = problem.unknowns[reading.unknown].name + "'".repeat(reading.order);
    return `${spell(name, notation)}(${print(reading.point)})`;
  }
  // A function that was put in may hold the parameter that the dummy hides.
  const dummy = spell(
    problem.parameters.has(reading.dummy) ? problem.variable : reading.dummy,
    notation,
  );
  const integrand = PRINTERS[notation](reading.integrand, (symbol) => {
    if (symbol === X) return dummy;
    const varies = isUnknown(symbol) && termOf(symbol).unknown < problem.unknowns.length;
    return print(sym(symbol)) + (varies ? `(${dummy})` : '');
  });
  const [from, to] = [reading.from, reading.to].map(print);
  if (notation === 'text') return `int(${integrand}, ${dummy}, ${from}, ${to})`;
  const body = precedence(reading.integrand) === SUM ? `\\left(${integrand}\\right)` : integrand;
  return `\\int_{${from}}^{${to}} ${body}\\,\\mathrm{d}${dummy}`;
}

/** Prints any expression of the problem in the user's own names; that of a condition needs its readings. */
export function printInProblem(
  problem: Problem,
  e: Expr,
  notation: Notation = 'text',
  readings: readonly Reading[] = [],
): string {
  const { unknowns, found, shifts, variable } = problem;
  return PRINTERS[notation](e, (symbol) => {
    if (!isUnknown(symbol)) return spell(symbol === X ? variable : symbol, notation);
    const index = readingIndex(symbol);
    if (index !== undefined) return printReading(problem, readings[index], notation);
    const { unknown, order, shift } = termOf(symbol);
    const { name } = unknowns[unknown] ?? found[unknown - unknowns.length];
    const head = spell(name + "'".repeat(order), notation);
    if (shift === undefined) return head;
    return `${head}(${printInProblem(problem, add(sym(X), shifts[shift]), notation)})`;
  });
}

export const printEquations = (problem: Problem, notation: Notation = 'text'): string[] =>
  problem.equations.map(({ sides }) =>
    sides.map((side) => printInProblem(problem, side, notation)).join(' = '),
  );

export const printEquation = (problem: Problem, notation: Notation = 'text'): string =>
  printEquations(problem, notation).join('; ');

/** Under `left` and `right` no point is shown, as in `y = 1`. An `End` prints that way too. */
export const printCondition = (
  problem: Problem,
  { sides, readings }: Pick<Condition, 'sides'> & Partial<Pick<Condition, 'readings'>>,
  notation: Notation = 'text',
): string => sides.map((side) => printInProblem(problem, side, notation, readings)).join(' = ');
