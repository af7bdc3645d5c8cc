/** A problem to the code that the adaptive solver samples: its coefficients, or its Jacobian. */
import { derivative } from '../../../language/expression/derivative.js';
import { neg, ZERO, type Expr } from '../../../language/expression/expr.js';
import { areEqual } from '../../../language/expression/modular.js';
import { dependsOn } from '../../../language/expression/traverse.js';
import {
  isInfinite,
  isLocal,
  isUnknown,
  readingSymbol,
  termsIn,
  X,
  type Integral,
  type Problem,
} from '../../../language/problem/problem.js';
import { mayJump } from '../../../language/problem/jumps.js';
import { isLinear } from '../../../language/problem/linear-form.js';
import { withCutOffs } from './cut-offs.js';
import { derivativeSymbol } from './fluxes.js';
import {
  alongCurves,
  argumentCode,
  ELSEWHERE,
  integralCode,
  integralFormula,
  withPlainIntegrals,
} from './nonlocal.js';
import { functionCode, listCode, renamed, sampleCode } from './samplers.js';
import { adaptiveGuards, polesOf } from './guards.js';
import { patternOf, stateTerms, tangentFields, type Term } from './jacobian.js';
import { watchedInUnknown } from './watched.js';
import { aliasesOf, differentialSystem, isEigenproblem } from './system.js';
import type { Alias, DifferentialSystem, PointCondition, PointReading } from './system.js';
import { splitPoints, sumErrorCode, type Split } from './points.js';
import { edgeFormulas, placesFormula, watchedFormula } from './formulas.js';
import { summands } from './risks.js';
import { stableProblem } from '../stable-problem.js';
import { tangent } from './tangent.js';
import { arrow, Body, local } from '../function-body.js';
import type { KernelSource } from '../../../optimise/source.js';

function watchCode(
  body: Body,
  split: Split,
  residuals: readonly Expr[],
  integrals: readonly Integral[],
  unknowns: readonly string[],
): string[] {
  const watched = watchedInUnknown([...residuals, ...integrals.map(alongCurves)]).filter(
    ({ measure }) => !dependsOn(measure, ELSEWHERE),
  );
  if (watched.length === 0) return [];
  const fields = watched.flatMap(({ sign, measure }) => [sign, measure]).map(split);
  const kinds = JSON.stringify(watched.map(({ kind }) => kind));
  return [`watch: { kinds: ${kinds}, sample: ${sampleCode(body, fields, unknowns)} },`];
}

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

function termCode(
  body: Body,
  split: Split,
  { unknown, order, by, argument, integral }: Term,
): string {
  const place = argument
    ? `Infinity, argument: ${argumentCode(body, split, argument)}`
    : integral
      ? `Infinity, integral: ${integralCode(body, split, integral)}`
      : body.compute([by ?? ZERO])[0];
  return `{ unknown: ${unknown}, order: ${order}, by: ${place} }`;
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

/** By end and by unknown: its history, and the derivatives of that which are read. */
function historiesOf({ unknowns, integrals }: Problem, residuals: readonly Expr[]): Expr[][][] {
  const nonlocal = termsIn(...residuals, ...integrals.map(({ integrand }) => integrand)).filter(
    (term) => !isLocal(term),
  );
  return [0, 1].map((side) =>
    unknowns.map(({ history }, j) => {
      const derivatives: Expr[] = [];
      const read = nonlocal.filter(({ unknown }) => unknown === j).map(({ order }) => order);
      for (
        let g = history[side];
        g && derivatives.length <= Math.max(...read);
        g = derivative(g, X)
      )
        derivatives.push(g);
      return derivatives;
    }),
  );
}

/** `Formulas`, or undefined if nothing is at risk. */
function formulasOf(
  problem: Problem,
  { residuals, conditions }: DifferentialSystem,
  terms: readonly Term[],
  fields: readonly Expr[],
  histories: readonly Expr[][][],
): object | undefined {
  const watched = (
    own: readonly Expr[],
    stated: readonly Expr[],
    inputs: string[],
  ): object | null =>
    watchedFormula(problem, own, problem.linear ? own : stated.flatMap(summands), inputs);
  const formulas = {
    equations: watched(
      fields,
      residuals,
      terms.map(({ symbol }) => symbol),
    ),
    conditions: conditions.map(({ residual, readings }) => {
      const inputs = readings.map((_, r) => readingSymbol(r));
      return watched(tangent(residual, inputs), [residual], inputs);
    }),
    histories: histories.map((side) => side.map((own) => own.map((e) => watched([e], [e], [])))),
    terms: terms.map(({ integral }) => (integral ? integralFormula(problem, integral) : null)),
  };
  return Object.values(formulas).flat(3).some(Boolean)
    ? { ...formulas, ends: placesFormula(problem, []) }
    : undefined;
}

export function adaptiveSource(stated: Problem): KernelSource {
  const problem = withCutOffs(withPlainIntegrals(stableProblem(stated)));
  const body = new Body(problem);
  const split = splitPoints(body);
  const system = differentialSystem(problem);
  const { orders, residuals, conditions, isScalar } = system;
  const terms = stateTerms(system, problem);
  const symbols = terms.map(({ symbol }) => symbol);
  const pattern = patternOf(system, terms);
  const fieldsOf = (own: readonly Expr[]): Expr[] => {
    if (own.every((residual, j) => residual === residuals[j])) return fields;
    return tangentFields(own, pattern);
  };
  const fields = tangentFields(residuals, pattern);

  const histories = historiesOf(problem, residuals);
  const historyCode = (side: 0 | 1): string =>
    listCode(histories[side].map((own) => listCode(own.map((e) => functionCode(body, split, e)))));
  const [from, to] = body.compute(problem.domain);
  const termCodes = terms.map((term) => termCode(body, split, term));
  const slopeCodes = system.namedSlopes.map(
    (slope) =>
      `{ constant: ${slope.constant}, condition: ${slope.condition}, reading: ${readingCode(body, slope, problem.domain)} }`,
  );
  const statements = [
    'return {',
    `from: ${from},`,
    `to: ${to},`,
    `terms: ${listCode(termCodes)},`,
    `sample: ${sampleCode(body, fields.map(split), symbols)},`,
    ...watchCode(body, split, residuals, problem.integrals, symbols),
    `conditions: ${listCode(conditions.map((condition) => conditionCode(body, condition, problem.domain)))},`,
    `before: ${historyCode(0)},`,
    `after: ${historyCode(1)},`,
    ...guessCode(body, split, problem),
    ...aliasCode(body, aliasesOf(system, problem.unknowns.length)),
    ...(slopeCodes.length > 0 ? [`namedSlopes: ${listCode(slopeCodes)},`] : []),
    '};',
  ];
  const structure = {
    orders,
    names: [...problem.unknowns, ...problem.found].map(({ name }) => name),
    functions: problem.unknowns.length,
    isScalar,
    isEigenproblem: isEigenproblem(problem),
    fluxes: system.fluxes.map(({ flux, of }) => ({
      flux,
      of,
      hasStep: mayJump(residuals[of], isUnknown),
      isImplicit: !isLinear(residuals[of], (name) => name === derivativeSymbol(of, orders[of])),
    })),
    entries: pattern.flatMap((row, equation) =>
      row.map((term) => ({ equation, term: terms.indexOf(term) })),
    ),
    rows: pattern.reduce((starts, row, j) => [...starts, starts[j] + row.length], [0]),
  };
  const summary = 'The problem at these parameter values, as the adaptive solver samples it.';
  return {
    functions: { bind: body.finish({ summary, parameters: {}, returns: 'Binding' }, statements) },
    data: {
      linear: problem.linear,
      structure,
      guards: adaptiveGuards(problem, system),
      poles: polesOf(problem, system),
      formulas: formulasOf(problem, system, terms, fields, histories),
      edges: edgeFormulas(problem, residuals, fieldsOf, symbols),
      isInfinite: stated.domain.map(isInfinite),
    },
  };
}
