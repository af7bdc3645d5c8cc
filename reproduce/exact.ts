/** The solution that a paper measures its errors against. */
import { secondOrderEquations } from '../generator/emit/specialise/scheme-scope.js';
import { evaluate } from '../generator/language/expression/evaluate.js';
import { dependsOn } from '../generator/language/expression/traverse.js';
import { parameterLookup, parameterValues } from '../generator/language/problem/parameters.js';
import { X, type Problem } from '../generator/language/problem/problem.js';
import { standardForm } from '../generator/language/problem/standard-form.js';
import { taylorReduced } from '../generator/language/problem/taylor.js';
import type { Cell } from './papers.js';

type Curve = (x: number) => number;

/** For constant coefficients with b < 0, and y given at both ends. */
function closedForm(problem: Problem, valueOf: (name: string) => number): Curve {
  const reduced = taylorReduced(problem);
  const form = standardForm(reduced, secondOrderEquations(reduced, 'The closed form')[0]);
  const coefficients = (['a', 'b', 'f'] as const).map((name) => form.coefficient(name, 0));
  if (coefficients.some((e) => dependsOn(e, X))) throw new Error('This example needs `exact`.');
  const [eps, a, b, f, from, to] = [form.eps, ...coefficients, ...form.domain].map((e) =>
    evaluate(e, valueOf),
  );
  const [left, right] = [form.left, form.right].map(
    ({ equals, value }) => evaluate(equals, valueOf) / evaluate(value, valueOf) - f / b,
  );
  // The roots in the form that does not cancel, and each mode scaled to 1 where it is largest.
  const q = -(a + (a < 0 ? -1 : 1) * Math.sqrt(a * a - 4 * eps * b)) / 2;
  const falling: Curve = (x) => Math.exp(Math.min(q / eps, b / q) * (x - from));
  const rising: Curve = (x) => Math.exp(Math.max(q / eps, b / q) * (x - to));
  return (x) =>
    f / b +
    ((left - right * rising(from)) * falling(x) + (right - left * falling(to)) * rising(x)) /
      (1 - falling(to) * rising(from));
}

/** The problem's `exact`, or else the solution after Taylor reduction of its shifts. */
export function exactSolution(problem: Problem, set: Cell['set']): Curve {
  const valueOf = parameterLookup(problem, parameterValues(problem, set));
  const [{ exact }] = problem.unknowns;
  if (!exact) return closedForm(problem, valueOf);
  return (x) => evaluate(exact, (name) => (name === X ? x : valueOf(name)));
}
