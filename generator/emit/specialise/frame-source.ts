/** What `solve` finds by walking trees, as code for a standalone module: see src/runtime/standalone-solver.ts. */
import { lowering } from '../../optimise/lower.js';
import { printCode } from '../../optimise/print-code.js';
import type { Expr } from '../../language/expression/expr.js';
import { leadingCoefficient } from '../../language/problem/checks/check.js';
import { dependencyOrder, parameterCode } from '../../language/problem/parameters.js';
import { equationsByUnknown, placesOf, type Problem } from '../../language/problem/problem.js';
import { Body } from './function-body.js';
import type { FunctionSource } from '../../optimise/source.js';

function parametersSource(problem: Problem): FunctionSource {
  const nameOf = (name: string): string => parameterCode(problem, name);
  const lower = lowering(() => 0);
  const order = dependencyOrder(problem.parameters);
  const body = [...problem.parameters]
    .sort(([p], [q]) => order.indexOf(p) - order.indexOf(q))
    .map(
      ([name, definition]) =>
        `if (Number.isNaN(${nameOf(name)})) ${nameOf(name)} = ${printCode(lower(definition), nameOf)};`,
    );
  return {
    summary: 'Works out each parameter that was not set.',
    parameters: body.length > 0 ? { p: 'Float64Array' } : {},
    returns: 'void',
    body,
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
  const points = problem.conditions
    .flatMap(({ readings }) => readings)
    .flatMap(placesOf)
    .filter((point) => !problem.domain.includes(point));
  const leading = equationsByUnknown(problem).map((equation) =>
    leadingCoefficient(problem, equation),
  );
  const listing = (summary: string, values: readonly Expr[]): FunctionSource =>
    returning(summary, 'number[]', (body) => `[${body.compute(values).join(', ')}]`);
  return {
    completeParameters: parametersSource(problem),
    domain: listing('The two ends.', problem.domain),
    conditionPoints: listing('The points that the conditions name.', [...new Set(points)]),
    leadingCoefficients: returning(
      'The coefficient of the highest derivative of each unknown, where it must not vanish.',
      '(((x: number) => number) | undefined)[]',
      (body) => `[${leading.map((e) => (e ? body.functionOfX(e) : 'undefined')).join(', ')}]`,
    ),
  };
}
