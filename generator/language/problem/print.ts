/** A problem as it was understood, in text or LaTeX. */
import { add, sym, type Expr } from '../expression/expr.js';
import { latexName, printLatex } from '../expression/print-latex.js';
import { printText } from '../expression/print-text.js';
import { isUnknown, X, type End, type Problem } from './problem.js';

export type Notation = 'text' | 'latex';

/** Prints any expression of the problem, in the user's own names. */
export function printInProblem(problem: Problem, e: Expr, notation: Notation = 'text'): string {
  const spell = notation === 'text' ? (name: string): string => name : latexName;
  const nameOf = (symbol: string): string => {
    if (!isUnknown(symbol)) return spell(symbol === X ? problem.names.variable : symbol);
    const [primes, shift] = symbol.slice('@y'.length).split('#');
    const argument =
      shift && printInProblem(problem, add(sym(X), problem.shifts[Number(shift)]), notation);
    return spell(problem.names.unknown + primes) + (argument ? `(${argument})` : '');
  };
  return (notation === 'text' ? printText : printLatex)(e, nameOf);
}

export const printEquation = (problem: Problem, notation: Notation = 'text'): string =>
  problem.sides.map((side) => printInProblem(problem, side, notation)).join(' = ');

export const printEnd = (problem: Problem, end: End, notation: Notation = 'text'): string =>
  end.sides.map((side) => printInProblem(problem, side, notation)).join(' = ');
