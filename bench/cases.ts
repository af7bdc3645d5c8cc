/** The test problems with known solutions, and layerfit's runs on them. */
import { readFileSync } from 'node:fs';
import { compile, LayerfitError, type Problem, type SolveOptions } from 'layerfit';
import { warmSeconds } from './timing.js';

export interface Case {
  readonly id: string;
  readonly linear?: boolean;
  readonly problem: Problem;
  readonly set?: Readonly<Record<string, number>>;
  /** True values of y at these points. */
  readonly x: readonly number[];
  readonly y: readonly number[];
}

export interface Run {
  readonly seconds: number;
  /** At the case's points. Missing if the solver reported a failure. */
  readonly values?: readonly number[] | null;
}

export function readCases<Each = Case>(name: string): Each[] {
  const file = new URL(`../test/data/${name}.json`, import.meta.url);
  return (JSON.parse(readFileSync(file, 'utf8')) as { cases: Each[] }).cases;
}

export const labelOf = ({ id, set = {} }: Case): string =>
  [id, ...Object.entries(set).map(([name, value]) => `${name} = ${value.toExponential()}`)].join(
    ', ',
  );

/** The largest error at the case's points, over max(1, largest |y|). Infinite for a failure. */
export function errorOf({ y }: Case, { values }: Run): number {
  if (!values) return Infinity;
  const error = Math.max(...y.map((value, k) => Math.abs(values[k] - value)));
  return error / Math.max(1, ...y.map(Math.abs));
}

const SECONDS_PER_CASE = 0.06;

export function runCase({ problem, set, x }: Case, options: SolveOptions): Run {
  const model = compile(problem);
  const request = { ...options, set };
  try {
    const solution = model.solve(request);
    const seconds = warmSeconds(() => model.solve(request), SECONDS_PER_CASE);
    return { seconds, values: x.map((point) => solution.at(point)) };
  } catch (error) {
    if (error instanceof LayerfitError) return { seconds: Infinity };
    throw error;
  }
}

/** A first pass lets the shared code reach its final form, which every run should then meet. */
export function warmRuns(pass: () => Run[]): Run[] {
  pass();
  return pass();
}
