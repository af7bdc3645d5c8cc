/** What `solve` finds by walking trees, as code for a standalone module: see src/runtime/standalone-solver.ts. */
import { sym, type Expr } from '../../language/expression/expr.js';
import { formulaOf } from '../../language/expression/formula-of.js';
import type { Formula } from '../../language/digits/formula.js';
import { stableForm } from '../../language/expression/stable-forms.js';
import { leadingCoefficient } from '../../language/problem/checks/check.js';
import {
  equationsByUnknown,
  isInfinite,
  placesOf,
  type Problem,
} from '../../language/problem/problem.js';
import { Body } from './function-body.js';
import type { FunctionSource } from '../../optimise/source.js';

const pointsOf = ({ conditions, domain }: Problem): Expr[] => [
  ...new Set(
    conditions
      .flatMap(({ readings }) => readings.flatMap(placesOf))
      .filter((point) => !domain.includes(point)),
  ),
];

/** The parameters, and the finite places, as formulas that can be worked out in more digits. */
export function frameFormulas(problem: Problem): Record<string, Formula> {
  const { parameters, domain, shifts } = problem;
  const names = [...parameters.keys()];
  const places = [...domain, ...pointsOf(problem), ...shifts].filter(
    (e) => e.size > 1 && !isInfinite(e),
  );
  return {
    definitions: formulaOf(names.map(sym), names, undefined, parameters),
    places: formulaOf(places, names, undefined, parameters),
  };
}

export function frameFunctions(problem: Problem): Record<string, FunctionSource> {
  const returning = (
    summary: string,
    returns: string,
    code: (body: Body) => string,
  ): FunctionSource => {
    const body = new Body(problem);
    return body.finish({ summary, parameters: {}, returns }, [`return ${code(body)};`]);
  };
  const leading = equationsByUnknown(problem).map((equation) =>
    leadingCoefficient(problem, equation),
  );
  const listing = (summary: string, values: readonly Expr[]): FunctionSource =>
    returning(summary, 'number[]', (body) => `[${body.compute(values).join(', ')}]`);
  return {
    domain: listing('The two ends.', problem.domain),
    conditionPoints: listing('The points that the conditions name.', pointsOf(problem)),
    leadingCoefficients: returning(
      'The coefficient of the highest derivative of each unknown, where it must not vanish.',
      '(((x: number) => number) | undefined)[]',
      (body) =>
        `[${leading.map((e) => (e ? body.functionOfX(stableForm(e)) : 'undefined')).join(', ')}]`,
    ),
  };
}
