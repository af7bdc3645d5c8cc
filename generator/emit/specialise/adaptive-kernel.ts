/** A problem to the code that the adaptive solver samples: its coefficients, or its Jacobian. */
import { derivative } from '../../language/expression/derivative.js';
import { add, mul, sub, sum, sym, type Expr } from '../../language/expression/expr.js';
import { substitute, symbolsOf, termsOf } from '../../language/expression/traverse.js';
import { coefficientOf, isLinear, sourceOf } from '../../language/problem/linear-form.js';
import { unknownSymbol, X, type End, type Problem } from '../../language/problem/problem.js';
import { asScalar } from '../../language/problem/scalar-form.js';
import { adaptiveGuards, watchedInUnknown } from './adaptive-guards.js';
import { splitPoints } from './adaptive-points.js';
import { arrow, Body, local } from './function-body.js';
import type { KernelSource } from '../../optimise/source.js';

type Split = (e: Expr) => Expr;

/**
 * The coefficient of each unknown, then the right side, of the residual's tangent at the values
 * that the unknowns have. Linear terms add nothing to the right side, so they cannot cancel in it.
 */
function tangent(residual: Expr, unknowns: readonly string[]): Expr[] {
  const terms = termsOf(residual);
  const curved = sum(terms.filter((term) => !isLinear(term)));
  const products = unknowns.map((name) => mul(coefficientOf(curved, name), sym(name)));
  const source = isLinear(residual)
    ? sourceOf(residual)
    : add(sourceOf(sum(terms.filter((term) => isLinear(term)))), sub(sum(products), curved));
  return [...unknowns.map((name) => coefficientOf(residual, name)), source];
}

const renamed = (expressions: readonly Expr[], names: ReadonlyMap<string, Expr>): Expr[] =>
  expressions.map((e) => substitute(e, names));

function sampleCode(body: Body, expressions: readonly Expr[], unknowns: readonly string[]): string {
  const at = (field: number): string =>
    field === 0 ? 'i' : `${field === 1 ? '' : `${field} * `}count + i`;
  const state = new Map(unknowns.map((name, k) => [name, local(`u${k}`)]));
  const fields = renamed(expressions, state);
  const statements = [
    'const offset = offsets[i];',
    ...unknowns.map((_, k) => `const u${k} = state[${at(k)}];`),
  ];
  const codes = body.compute(fields, statements);
  return arrow(
    ['out', 'count', 'base', 'offsets', 'state'],
    [
      'for (let i = 0; i < count; i++) {',
      ...statements,
      ...codes.map((code, field) => `out[${at(field)}] = ${code};`),
      '}',
    ],
    'out',
  );
}

function watchCode(
  body: Body,
  split: Split,
  residual: Expr,
  unknowns: readonly string[],
): string[] {
  const watched = watchedInUnknown(residual);
  if (watched.length === 0) return [];
  const fields = watched.flatMap(({ sign, measure }) => [sign, measure]).map(split);
  const kinds = JSON.stringify(watched.map(({ kind }) => kind));
  return [`watch: { kinds: ${kinds}, sample: ${sampleCode(body, fields, unknowns)} },`];
}

function endCode(body: Body, { residual }: End, point: Expr): string {
  const unknowns = [unknownSymbol(0), unknownSymbol(1)];
  const names = new Map([
    [unknowns[0], local('y')],
    [unknowns[1], local('dy')],
    [X, point],
  ]);
  const statements: string[] = [];
  const [value, slope, equals] = body.compute(
    renamed(tangent(residual, unknowns), names),
    statements,
  );
  return arrow(['y', 'dy'], statements, `{ value: ${value}, slope: ${slope}, equals: ${equals} }`);
}

function functionCode(body: Body, split: Split, e: Expr): string {
  const statements: string[] = [];
  const [result] = body.compute([split(e)], statements);
  return arrow(['base', 'offset'], statements, result);
}

export function adaptiveSource(given: Problem): KernelSource {
  const problem = asScalar(given);
  const body = new Body(problem);
  const split = splitPoints(body);
  const present = symbolsOf(problem.residual);
  const terms = problem.shifts
    .flatMap((by, k) => [0, 1].map((order) => ({ by, order, name: unknownSymbol(order, k) })))
    .filter(({ name }) => present.has(name));
  const unknowns = [...[2, 1, 0].map((order) => unknownSymbol(order)), ...terms.map((t) => t.name)];
  const history = ({ history: g }: End): string =>
    g && terms.length > 0
      ? `[${[g, derivative(g, X)].map((e) => functionCode(body, split, e)).join(', ')}]`
      : '[]';
  const [from, to] = body.compute(problem.domain);
  const shifts = terms.map(({ by, order }) => `{ by: ${body.compute([by])[0]}, order: ${order} }`);
  const statements = [
    'return {',
    `from: ${from},`,
    `to: ${to},`,
    `shifts: [${shifts.join(', ')}],`,
    `sample: ${sampleCode(body, tangent(problem.residual, unknowns).map(split), unknowns)},`,
    ...watchCode(body, split, problem.residual, unknowns),
    `left: ${endCode(body, problem.left, problem.domain[0])},`,
    `right: ${endCode(body, problem.right, problem.domain[1])},`,
    `before: ${history(problem.left)},`,
    `after: ${history(problem.right)},`,
    ...(problem.guess && !problem.linear
      ? [`guess: ${functionCode(body, split, problem.guess)},`]
      : []),
    '};',
  ];
  const summary = 'The problem at these parameter values, as the adaptive solver samples it.';
  return {
    functions: {
      bind: body.finish({ summary, parameters: {}, returns: 'BoundProblem' }, statements),
    },
    data: { linear: problem.linear, guards: adaptiveGuards(problem) },
  };
}
