/** One line of a table: a method at one set of parameter values, on each mesh. */
import type { LayerfitError } from '../../generator/errors.js';
import { parameterLookup, parameterValues } from '../../generator/language/problem/parameters.js';
import type { Overrides } from '../../generator/language/problem/parameters.js';
import { NOT_MEASURED } from '../numeric/fixed-mesh/warnings/index.js';

import { attempt, failed } from '../numeric/attempt.js';
import {
  doubled,
  doubleMesh,
  isNoise,
  misleads,
  ordersOf,
  solveWith,
  trueError,
} from './measure.js';
import type { Reading, Trial } from './measure.js';
import { takes } from './plan/meshes.js';
import type { Choice, Method, Plan } from './plan/plan.js';
import type { Measurement, StudyRow } from './result.js';

export interface Pair {
  /** What the table shows. */
  readonly figure?: Reading;
  readonly truth?: Reading;
}

export interface Line {
  readonly method: Method;
  readonly choice: Choice;
  /** The choice together with the parameters that are set throughout. */
  readonly set: Overrides;
  /** One for each n of the plan, as are the rows. It is empty where given nodes have another n. */
  readonly cells: readonly (Pair & { readonly failure?: LayerfitError })[];
  readonly rows: readonly StudyRow[];
}

/** Without the entries that only keep a table's columns, at an n that given nodes do not have. */
export const measuredBy = <T extends Measurement>({ mesh }: Method, entries: readonly T[]): T[] =>
  entries.filter(({ n }) => takes(mesh, n));

function figuresOf(plan: Plan, pairs: readonly Pair[]): Omit<Measurement, 'n'>[] {
  const orders = ordersOf(
    plan.n,
    pairs.map(({ figure }) => figure),
  );
  return pairs.map(({ figure, truth }, k) => ({
    error: figure?.error ?? null,
    order: orders[k],
    noise: figure !== undefined && isNoise(figure),
    ...(plan.doubleMesh && {
      trueError: truth?.error ?? null,
      misleading: figure !== undefined && truth !== undefined && misleads(figure, truth),
    }),
  }));
}

export const measurementsOf = (plan: Plan, pairs: readonly Pair[]): Measurement[] =>
  figuresOf(plan, pairs).map((figures, k) => ({ n: plan.n[k], ...figures }));

/** For each n, the figures of each unknown of a system. */
function byUnknown(plan: Plan, pairs: readonly Pair[]): Pick<StudyRow, 'unknowns'>[] {
  const { unknowns } = plan.problem;
  if (unknowns.length === 1) return [];
  const lines = unknowns.map((_, j) =>
    figuresOf(
      plan,
      pairs.map(({ figure, truth }) => ({ figure: figure?.parts?.[j], truth: truth?.parts?.[j] })),
    ),
  );
  return pairs.map((_, k) => ({
    unknowns: Object.fromEntries(unknowns.map(({ name }, j) => [name, lines[j][k]])),
  }));
}

function numbersOf({ problem }: Plan, set: Overrides): Record<string, number> {
  // Without the problem's other parameters, should one of those have overflowed.
  const alone = {
    ...problem,
    parameters: new Map([...problem.parameters].filter(([name]) => Object.hasOwn(set, name))),
  };
  for (const part of [problem, alone]) {
    const values = attempt(() => parameterValues(part, set));
    if (!failed(values))
      return Object.fromEntries(
        Object.keys(set).map((name) => [name, parameterLookup(part, values)(name)]),
      );
  }
  return {};
}

export function measureLine(plan: Plan, method: Method, choice: Choice, step: () => void): Line {
  const set = { ...plan.set, ...choice };
  const reference = plan.references.of(set, method.shifts);
  let finer: [n: number, solution: Trial | LayerfitError] | undefined;
  const cells = plan.n.map((n): Line['cells'][number] & { warnings: string[] } => {
    if (!takes(method.mesh, n)) {
      step();
      return { warnings: [] };
    }
    const solution = finer?.[0] === n ? finer[1] : solveWith(plan, method, set, n);
    const truth = failed(solution) ? solution : trueError(solution, reference);
    let figure = truth;
    if (plan.doubleMesh && !failed(solution)) {
      finer = [2 * n, solveWith(plan, doubled(method), set, 2 * n, !plan.n.includes(2 * n))];
      figure = doubleMesh(solution, finer[1]);
    }
    step();
    const unchecked =
      failed(truth) && !failed(figure)
        ? [`the figure is unchecked, as there is ${truth.reason}`]
        : [];
    // With an exact solution the study measures what the solve itself could not.
    const said = (failed(solution) ? [] : solution.warnings).filter(
      (warning) => failed(truth) || !warning.startsWith(NOT_MEASURED),
    );
    return {
      figure: failed(figure) ? undefined : figure,
      truth: failed(truth) ? undefined : truth,
      warnings: [...said, ...unchecked],
      failure: failed(figure) ? figure : undefined,
    };
  });
  const gap = method.shifts === 'taylor' && { gap: plan.references.gap(set) };
  const numbers = numbersOf(plan, set);
  const parts = byUnknown(plan, cells);
  const rows = measurementsOf(plan, cells).map(({ n, ...measurement }, k): StudyRow => {
    const { warnings, failure } = cells[k];
    return {
      scheme: method.scheme.name,
      mesh: method.mesh.name,
      n,
      set: numbers,
      ...measurement,
      ...parts[k],
      reference: failed(reference) ? null : reference.source,
      ...gap,
      warnings,
      ...(failure && { failure: { code: failure.code, message: failure.reason } }),
    };
  });
  return { method, choice, set, cells, rows };
}
