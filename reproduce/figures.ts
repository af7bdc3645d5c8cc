/** Our figure for each cell of a paper's tables, through the library's own `solve`. */
import { parseProblem } from '../generator/language/problem/parse.js';
import { compile, type Solution } from '../src/index.js';
import { exactSolution } from './exact.js';
import type { Cell, Paper } from './papers.js';

export interface Figure extends Cell {
  readonly ours: number;
}

const largestGap = (y: Float64Array, other: (i: number) => number): number =>
  y.reduce((gap, value, i) => Math.max(gap, Math.abs(value - other(i))), 0);

function measurer(input: Paper['problems'][string]): (cell: Cell) => number {
  const [model, problem] = [compile(input), parseProblem(input)];
  const solutions = new Map<string, Solution>();
  return ({ scheme, set, n, options: { compare, ...options } = {}, measure, x = NaN }) => {
    const solveOn = (intervals: number): Solution => {
      const request = { scheme, set, options, n: intervals };
      const key = JSON.stringify(request);
      const solution = solutions.get(key) ?? model.solve(request);
      solutions.set(key, solution);
      return solution;
    };
    const solution = solveOn(n);
    if (measure === 'value') return solution.at(x);
    if (measure === 'max-error') {
      const exact = exactSolution(problem, set);
      return largestGap(solution.y, (i) => exact(solution.x[i]));
    }
    const finer = solveOn(2 * n).y;
    return compare === 'last-interior-node'
      ? Math.abs(solution.y[n - 1] - finer[2 * n - 2])
      : largestGap(solution.y, (i) => finer[2 * i]);
  };
}

export function figuresOf({ problems, cells }: Paper): Figure[] {
  const measurers = Object.fromEntries(
    Object.entries(problems).map(([name, problem]) => [name, measurer(problem)]),
  );
  return cells.map((cell) => ({ ...cell, ours: measurers[cell.problem](cell) }));
}
