/** The problem as it was understood, and how it was solved, as lines under labels. */
import { endsPassed } from '../../generator/language/problem/checks/histories.js';
import { parameterLookup } from '../../generator/language/problem/parameters.js';
import { printInProblem } from '../../generator/language/problem/print.js';
import { isInfinite, type Problem } from '../../generator/language/problem/problem.js';
import type { GeneralSolution, SolutionComponent } from '../runtime/solution.js';

const LABEL_WIDTH = 12;

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

function errorOf({
  errorEstimate,
  measuredError,
  measuredErrorIsBound,
}: SolutionComponent): string {
  if (errorEstimate !== undefined) return `estimated error ${errorEstimate.toExponential(0)}`;
  if (measuredError === undefined) return 'error not measured';
  return measuredErrorIsBound
    ? `measured error below ${measuredError.toExponential(1)}, too small for the reference to tell`
    : `measured error ${measuredError.toExponential(1)}`;
}

const layersOf = ({ layers }: SolutionComponent, variable: string): string =>
  layers
    .map(({ width, x }) => `width ${width.toExponential(1)} at ${variable} = ${rounded(x, 6)}`)
    .join(', ');

/** Those that a term reads in this solve, unless an end condition shows them as they are. */
function historiesOf(solution: GeneralSolution, problem: Problem): string[] {
  if (solution.reducedEquation !== undefined) return [];
  const { x, parameters, left, right } = solution;
  const passed = endsPassed(
    problem,
    parameterLookup(
      problem,
      Float64Array.from(problem.parameters.keys(), (name) => parameters[name]),
    ),
  );
  const beyond = [`< ${x[0]}`, `> ${x[x.length - 1]}`];
  return problem.unknowns.flatMap(({ name, history }, k) =>
    passed[k].flatMap((end) => {
      const text = history[end] && `${name} = ${printInProblem(problem, history[end])}`;
      return text && text !== [left, right][end]
        ? `${text} for ${problem.variable} ${beyond[end]}`
        : [];
    }),
  );
}

const endsOf = ({ x }: GeneralSolution, problem: Problem): (number | string)[] =>
  problem.domain.map((end, side) =>
    isInfinite(end) ? printInProblem(problem, end) : x[side * (x.length - 1)],
  );

type Entries = Record<string, readonly (string | undefined)[]>;

/** A condition under `left` or `right` need not name its point, so the label `ends` gives it. */
function conditionEntries(solution: GeneralSolution, problem: Problem): Entries {
  const [{ conditions }, ends] = [solution, endsOf(solution, problem)];
  const placed = problem.conditions.map(({ path: [key] }, k) => {
    const point = key === 'left' ? ends[0] : key === 'right' ? ends[1] : undefined;
    return point === undefined
      ? conditions[k]
      : `${conditions[k]} at ${problem.variable} = ${point}`;
  });
  const isPair = problem.conditions.map(({ path: [key] }) => key).join() === 'left,right';
  return isPair ? { ends: [placed.join(', ')] } : { conditions: placed };
}

function resultEntries(solution: GeneralSolution, { variable }: Problem): Entries {
  const { unknowns, scheme, x } = solution;
  const method = `${scheme}, ${x.length - 1} intervals`;
  if (unknowns.length === 1)
    return { method: [`${method}, ${errorOf(solution)}`], layers: [layersOf(solution, variable)] };
  const byUnknown = (describe: (component: SolutionComponent) => string): string[] =>
    unknowns.map((name) => {
      const text = describe(solution.of(name));
      return text && `${name}: ${text}`;
    });
  return {
    method: [method],
    errors: byUnknown(errorOf),
    layers: byUnknown((component) => layersOf(component, variable)),
  };
}

export function summaryOf(solution: GeneralSolution, problem: Problem): string[] {
  const { equations, parameters } = solution;
  const valuesOf = (names: Iterable<string>, digits: number): string[] => [
    [...names].map((name) => `${name} = ${rounded(parameters[name], digits)}`).join(', '),
  ];
  const entries: Entries = {
    [equations.length > 1 ? 'equations' : 'equation']: equations,
    'solved as': solution.reducedEquation?.split('; ') ?? [],
    ...conditionEntries(solution, problem),
    history: historiesOf(solution, problem),
    parameters: valuesOf(problem.parameters.keys(), 15),
    found: valuesOf(
      problem.found.map(({ name }) => name),
      12,
    ),
    ...resultEntries(solution, problem),
  };
  return Object.entries(entries).flatMap(([label, lines]) =>
    lines.filter(Boolean).map((text, k) => (k === 0 ? `${label}:` : '').padEnd(LABEL_WIDTH) + text),
  );
}
