/** A problem to the code that the adaptive solver samples: its coefficients, or its Jacobian. */
import { derivative } from '../../../language/expression/derivative.js';
import { neg, type Expr } from '../../../language/expression/expr.js';
import { areEqual } from '../../../language/expression/modular.js';
import { substitute, symbolsOf } from '../../../language/expression/traverse.js';
import {
  readingSymbol,
  unknownSymbol,
  X,
  type Problem,
} from '../../../language/problem/problem.js';
import { adaptiveGuards, watchedInUnknown } from './guards.js';
import { aliasesOf, derivativeSymbol, differentialSystem, isEigenproblem } from './system.js';
import type { Alias, DifferentialSystem, PointCondition, PointReading } from './system.js';
import { splitPoints, sumErrorCode } from './points.js';
import { tangent } from './tangent.js';
import { arrow, Body, local } from '../function-body.js';
import type { KernelSource } from '../../../optimise/source.js';

type Split = (e: Expr) => Expr;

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
  residuals: readonly Expr[],
  unknowns: readonly string[],
): string[] {
  const watched = watchedInUnknown(residuals);
  if (watched.length === 0) return [];
  const fields = watched.flatMap(({ sign, measure }) => [sign, measure]).map(split);
  const kinds = JSON.stringify(watched.map(({ kind }) => kind));
  return [`watch: { kinds: ${kinds}, sample: ${sampleCode(body, fields, unknowns)} },`];
}

const listCode = (codes: readonly string[]): string => `[${codes.join(', ')}]`;

/** The ends are taken as they are rounded, since the domain is. */
function readingCode(
  body: Body,
  { unknown, order, point }: PointReading,
  domain: readonly Expr[],
): string {
  const [x] = body.compute([point]);
  const members = `unknown: ${unknown}, order: ${order}, x: ${x}`;
  if ((point.kind !== '+' && point.kind !== '-') || domain.some((end) => areEqual(end, point)))
    return `{ ${members} }`;
  const parts = body.compute([point.left, point.kind === '+' ? point.right : neg(point.right)]);
  const [p, q, total] = [...parts, x].map((code) => `(${code})`);
  return `{ ${members}, beyond: ${sumErrorCode(p, q, total)} }`;
}

function conditionCode(
  body: Body,
  { residual, readings }: PointCondition,
  domain: readonly Expr[],
): string {
  const unknowns = readings.map((_, r) => readingSymbol(r));
  const statements = readings.map((_, r) => `const v${r} = values[${r}];`);
  const names = new Map(unknowns.map((name, r) => [name, local(`v${r}`)]));
  const weights = body.compute(renamed(tangent(residual, unknowns), names), statements);
  const places = readings.map((reading) => readingCode(body, reading, domain));
  return `{ readings: ${listCode(places)}, tangent: ${arrow(['values'], statements, listCode(weights))} }`;
}

function functionCode(body: Body, split: Split, e: Expr): string {
  const statements: string[] = [];
  const [result] = body.compute([split(e)], statements);
  return arrow(['base', 'offset'], statements, result);
}

interface Term {
  readonly symbol: string;
  readonly unknown: number;
  readonly order: number;
  readonly by?: Expr;
}

/** Each unknown's derivatives from the highest down, then the shifted terms that occur. */
function stateTerms({ orders, residuals }: DifferentialSystem, shifts: readonly Expr[]): Term[] {
  const present = symbolsOf(...residuals);
  const upTo = (count: number): number[] => [...Array(count).keys()];
  const own = orders.flatMap((highest, unknown) =>
    upTo(highest + 1)
      .reverse()
      .map((order) => ({ symbol: derivativeSymbol(unknown, order), unknown, order })),
  );
  const shifted = shifts.flatMap((by, k) =>
    orders.flatMap((highest, unknown) =>
      upTo(highest).map((order) => ({
        symbol: unknownSymbol(order, k, unknown),
        unknown,
        order,
        by,
      })),
    ),
  );
  return [...own, ...shifted.filter(({ symbol }) => present.has(symbol))];
}

/** The Jacobian's entries by equation. Beyond those of its own unknown, the ones that are always 0 are left out. */
function patternOf({ residuals }: DifferentialSystem, terms: readonly Term[]): Term[][] {
  return residuals.map((residual, j) => {
    const present = symbolsOf(residual);
    const isOwn = ({ unknown, by }: Term): boolean => unknown === j && !by;
    return [
      ...terms.filter(isOwn),
      ...terms.filter((term) => !isOwn(term) && present.has(term.symbol)),
    ];
  });
}

/** Where a nonlinear problem starts. */
function guessCode(body: Body, split: Split, { unknowns, found, linear }: Problem): string[] {
  const guesses = [...unknowns.map(({ guess }) => guess), ...found.map(({ start }) => start)];
  if (linear || !guesses.some(Boolean)) return [];
  return [
    `guess: ${listCode(guesses.map((e) => (e ? functionCode(body, split, e) : 'undefined')))},`,
  ];
}

function aliasCode(body: Body, aliases: readonly Alias[]): string[] {
  const codes = aliases.map(
    ({ unknown, of, factor }) =>
      `{ unknown: ${unknown}, of: ${of}, factor: ${body.compute([factor])[0]} }`,
  );
  return codes.length > 0 ? [`aliases: ${listCode(codes)},`] : [];
}

export function adaptiveSource(problem: Problem): KernelSource {
  const body = new Body(problem);
  const split = splitPoints(body);
  const system = differentialSystem(problem);
  const { orders, residuals, conditions, isScalar } = system;
  const terms = stateTerms(system, problem.shifts);
  const symbols = terms.map(({ symbol }) => symbol);
  const pattern = patternOf(system, terms);
  const tangents = residuals.map((residual, j) =>
    tangent(
      residual,
      pattern[j].map(({ symbol }) => symbol),
    ),
  );
  const fields = [
    ...tangents.flatMap((row) => row.slice(0, -1)),
    ...tangents.flatMap((row) => row.slice(-1)),
  ];

  const historyCode = (side: 0 | 1): string =>
    listCode(
      problem.unknowns.map(({ history }, j) => {
        const derivatives: Expr[] = [];
        const read = terms
          .filter(({ unknown, by }) => by && unknown === j)
          .map(({ order }) => order);
        for (
          let g = history[side];
          g && derivatives.length <= Math.max(...read);
          g = derivative(g, X)
        )
          derivatives.push(g);
        return listCode(derivatives.map((e) => functionCode(body, split, e)));
      }),
    );
  const [from, to] = body.compute(problem.domain);
  const termCodes = terms.map(
    ({ unknown, order, by }) =>
      `{ unknown: ${unknown}, order: ${order}, by: ${by ? body.compute([by])[0] : 0} }`,
  );
  const statements = [
    `const terms = ${listCode(termCodes)};`,
    'return {',
    `from: ${from},`,
    `to: ${to},`,
    'terms,',
    `shifts: terms.slice(${terms.filter(({ by }) => !by).length}),`,
    `sample: ${sampleCode(body, fields.map(split), symbols)},`,
    ...watchCode(body, split, residuals, symbols),
    `conditions: ${listCode(conditions.map((condition) => conditionCode(body, condition, problem.domain)))},`,
    `before: ${historyCode(0)},`,
    `after: ${historyCode(1)},`,
    ...guessCode(body, split, problem),
    ...aliasCode(body, aliasesOf(system, problem.unknowns.length)),
    '};',
  ];
  const structure = {
    orders,
    names: [...problem.unknowns, ...problem.found].map(({ name }) => name),
    functions: problem.unknowns.length,
    isScalar,
    isEigenproblem: isEigenproblem(problem),
    entries: pattern.flatMap((row, equation) =>
      row.map((term) => ({ equation, term: terms.indexOf(term) })),
    ),
    rows: pattern.reduce((starts, row, j) => [...starts, starts[j] + row.length], [0]),
  };
  const summary = 'The problem at these parameter values, as the adaptive solver samples it.';
  return {
    functions: { bind: body.finish({ summary, parameters: {}, returns: 'Binding' }, statements) },
    data: { linear: problem.linear, structure, guards: adaptiveGuards(problem, system) },
  };
}
