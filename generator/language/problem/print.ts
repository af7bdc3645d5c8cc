/** A problem as it was understood, in text or LaTeX. */
import { add, INFINITY, sym, type Expr } from '../expression/expr.js';
import { latexName, printLatex } from '../expression/print-latex.js';
import { precedence, printText, SUM } from '../expression/print-text.js';
import { dependsOn } from '../expression/traverse.js';
import {
  bracketIndex,
  DUMMY,
  integralIndex,
  isUnknown,
  readingIndex,
  termOf,
  termsIn,
  unknownSymbol,
  X,
} from './problem.js';
import type { Condition, Integral, Problem, Reading } from './problem.js';

export type Notation = 'text' | 'latex';

const PRINTERS = { text: printText, latex: printLatex };
const spell = (name: string, notation: Notation): string =>
  notation === 'text' ? name : latexName(name);

function integralText(
  integrand: string,
  binding: number,
  dummy: string,
  [from, to]: readonly string[],
  notation: Notation,
): string {
  if (notation === 'text') return `int(${integrand}, ${dummy}, ${from}, ${to})`;
  const body = binding === SUM ? `\\left(${integrand}\\right)` : integrand;
  return `\\int_{${from}}^{${to}} ${body}\\,\\mathrm{d}${dummy}`;
}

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
  return integralText(
    integrand,
    precedence(reading.integrand),
    dummy,
    [reading.from, reading.to].map(print),
    notation,
  );
}

function printIntegral(problem: Problem, integral: Integral, notation: Notation): string {
  const print = (e: Expr): string => printInProblem(problem, e, notation);
  // A function that was put in may hold the parameter that the dummy hides.
  const isHidden = dependsOn(integral.integrand, integral.dummy);
  const dummy = spell(integral.dummy + (isHidden ? '_0' : ''), notation);
  const within = (e: Expr): string =>
    PRINTERS[notation](e, (symbol) => {
      if (symbol === DUMMY) return dummy;
      const [term] = termsIn(sym(symbol));
      if (!term || term.unknown >= problem.unknowns.length) return print(sym(symbol));
      const head = print(sym(unknownSymbol(term.order, undefined, term.unknown)));
      return `${head}(${within(term.isIntegrated ? integral.argument : sym(X))})`;
    });
  const { integrand, from, to } = integral;
  return integralText(
    within(integrand),
    precedence(integrand),
    dummy,
    [from, to].map(print),
    notation,
  );
}

/** Prints any expression of the problem in the user's own names; that of a condition needs its readings. */
export function printInProblem(
  problem: Problem,
  e: Expr,
  notation: Notation = 'text',
  readings: readonly Reading[] = [],
): string {
  const { unknowns, found, shifts, deviations, integrals, brackets, variable } = problem;
  const print = (part: Expr): string => printInProblem(problem, part, notation);
  return PRINTERS[notation](e, (symbol) => {
    if (symbol === INFINITY) return notation === 'text' ? 'inf' : '\\infty';
    if (!isUnknown(symbol)) return spell(symbol === X ? variable : symbol, notation);
    const [read, integral, bracket] = [readingIndex, integralIndex, bracketIndex].map((indexOf) =>
      indexOf(symbol),
    );
    if (read !== undefined) return printReading(problem, readings[read], notation);
    if (integral !== undefined) return printIntegral(problem, integrals[integral], notation);
    if (bracket !== undefined) {
      const [body, inner] = [print(brackets[bracket]), brackets[bracket]];
      if (inner.kind === 'symbol' && bracketIndex(inner.name) !== undefined) return `${body}'`;
      return notation === 'text' ? `(${body})'` : `\\left(${body}\\right)'`;
    }
    const { unknown, order, shift, deviation } = termOf(symbol);
    const { name } = unknowns[unknown] ?? found[unknown - unknowns.length];
    const head = spell(name + "'".repeat(order), notation);
    if (deviation !== undefined) return `${head}(${print(deviations[deviation])})`;
    return shift === undefined ? head : `${head}(${print(add(sym(X), shifts[shift]))})`;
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
