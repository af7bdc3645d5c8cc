/** What `solve` finds by walking trees, as code for a standalone module: see src/runtime/standalone-solver.ts. */
import { lowering } from '../../optimise/lower.js';
import { printCode } from '../../optimise/print-code.js';
import { coefficientOf } from '../../language/problem/linear-form.js';
import { dependencyOrder, parameterCode } from '../../language/problem/parameters.js';
import { hasUnknown, unknownSymbol, type Problem } from '../../language/problem/problem.js';
import { asScalar } from '../../language/problem/scalar-form.js';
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
  const leading = coefficientOf(asScalar(problem).residual, unknownSymbol(2));
  const functions: Record<string, FunctionSource> = {
    completeParameters: parametersSource(problem),
    domain: returning(
      'The two ends.',
      'number[]',
      (body) => `[${body.compute(problem.domain).join(', ')}]`,
    ),
  };
  if (!hasUnknown(leading))
    functions.leadingCoefficient = returning(
      "The coefficient of y''.",
      '(x: number) => number',
      (body) => body.functionOfX(leading),
    );
  return functions;
}
