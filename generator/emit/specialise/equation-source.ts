import type { Problem } from '../../language/problem/problem.js';
import type { StandardEnd, StandardForm } from '../../language/problem/standard-form.js';
import { Body } from './function-body.js';
import type { FunctionSource } from '../../optimise/source.js';

/** A kernel function that gives the standard form as plain numbers and functions. */
export function equationSource(problem: Problem, form: StandardForm): FunctionSource {
  const body = new Body(problem);
  const endCode = ({ value, slope, equals, history }: StandardEnd): string => {
    const codes = body.compute([value, slope, equals]);
    const beyond = history
      ? `, history: [${history.map((e) => body.functionOfX(e)).join(', ')}]`
      : '';
    return `{ value: ${codes[0]}, slope: ${codes[1]}, equals: ${codes[2]}${beyond} }`;
  };
  const shifted = form.shifted.map(
    ({ by, derivative, coefficient, unknown }) =>
      `{ by: ${body.compute([by])[0]}, derivative: ${derivative}, coefficient: ${body.functionOfX(coefficient)}${unknown === undefined ? '' : `, unknown: ${unknown}`} }`,
  );
  const [eps, from, to] = body.compute([form.eps, ...form.domain]);
  const summary = "The equation as eps*y'' + a*y' + b*y + shifted terms = f.";
  return body.finish({ summary, parameters: {}, returns: 'LinearEquation' }, [
    'return {',
    `eps: ${eps},`,
    ...(['a', 'b', 'f'] as const).map(
      (name) => `${name}: ${body.functionOfX(form.coefficient(name, 0))},`,
    ),
    `shifted: [${shifted.join(', ')}],`,
    `from: ${from},`,
    `to: ${to},`,
    `left: ${endCode(form.left)},`,
    `right: ${endCode(form.right)},`,
    '};',
  ]);
}
