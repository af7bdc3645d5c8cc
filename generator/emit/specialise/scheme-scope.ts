/**
 * What named schemes take: equations of order 2 that are coupled through values, each unknown with
 * a condition of its own at each end. Anything else is refused with the term that is in the way.
 */
import { LayerfitError } from '../../errors.js';
import { isNumber, sub, sym, type Expr } from '../../language/expression/expr.js';
import { symbolsOf } from '../../language/expression/traverse.js';
import { coefficientOf } from '../../language/problem/linear-form.js';
import { printCondition, printInProblem } from '../../language/problem/print.js';
import { hasStep } from '../../language/problem/jumps.js';
import { variesWithX } from '../../language/problem/total-derivative.js';
import {
  bracketIndex,
  equationsByUnknown,
  integralIndex,
  isInfinite,
  isUnknown,
  SIDES,
  termOf,
  termsIn,
  writtenForms,
} from '../../language/problem/problem.js';
import type { Condition, Equation, Problem } from '../../language/problem/problem.js';
import { sidesAtEnd } from '../../language/problem/sides-at-end.js';
import type { SecondOrderEquation } from '../../language/problem/standard-form.js';
import type { Scheme } from '../../derive/declaration/scheme.js';

type Refuse = (reason: string, path?: Equation['path']) => never;

const refusing =
  (scheme: string): Refuse =>
  (reason, path) => {
    const message = `${scheme} ${reason}. Name no scheme: the adaptive solver takes this problem`;
    throw new LayerfitError('unsupported', message, { path });
  };

function checkCoupling(
  problem: Problem,
  { residual, unknown, path }: Equation,
  refuse: Refuse,
): void {
  for (const symbol of [...symbolsOf(residual)].filter(isUnknown)) {
    const term = termOf(symbol);
    if (term.unknown === unknown || term.order === 0) continue;
    if (isNumber(coefficientOf(residual, symbol), 0)) continue;
    const cure = problem.isReduced
      ? '. If that term comes from Taylor reduction, use shifts: exact'
      : '';
    refuse(
      `takes equations that are coupled through values only, but the equation for ${problem.unknowns[unknown].name} holds ${printInProblem(problem, sym(symbol))}${cure}`,
      path,
    );
  }
}

/** A bracket that only may jump is written out, and the measured error shows if it does. */
function checkTerms(problem: Problem, refuse: Refuse): void {
  const { domain, brackets, unknowns } = problem;
  if (domain.some(isInfinite)) refuse('needs a finite domain', ['domain']);
  const steps = (k?: number): boolean =>
    k !== undefined && hasStep(brackets[k], variesWithX(unknowns.length));
  for (const equation of problem.equations)
    for (const symbol of symbolsOf(...writtenForms(problem, equation))) {
      const what =
        integralIndex(symbol) !== undefined
          ? 'an integral'
          : termsIn(sym(symbol))[0]?.deviation !== undefined
            ? 'an argument other than x plus a constant'
            : steps(bracketIndex(symbol)) && 'the derivative of a jump';
      if (what)
        refuse(`cannot take ${what}, as in ${printInProblem(problem, sym(symbol))}`, equation.path);
    }
}

/** The unknown and the end that a condition is about, and its residual in the value and slope there. */
function endCondition(
  problem: Problem,
  condition: Condition,
  refuse: Refuse,
): { unknown: number; end: 0 | 1; residual: Expr } {
  const { readings, end, path } = condition;
  const fault = (what: string): never =>
    refuse(
      `needs conditions on one unknown at one end, but ${printCondition(problem, condition)} ${what}`,
      path,
    );
  const values = readings.map((one) => (one.kind === 'value' ? one : fault('holds an integral')));
  if (end === undefined) {
    const points = new Set(values.map(({ point }) => printInProblem(problem, point)));
    const ends = problem.domain.map((point) => printInProblem(problem, point));
    return fault(
      points.size > 1
        ? 'joins several points'
        : `is at ${[...points][0]}, and the ends are ${ends.join(' and ')}`,
    );
  }
  const [{ unknown }] = values;
  if (values.some((value) => value.unknown !== unknown)) fault('joins several unknowns');
  return { unknown, end, residual: sub(...sidesAtEnd(condition)) };
}

/** Equation i is for unknown i. `scheme` is the name that a refusal gives. */
export function secondOrderEquations(problem: Problem, scheme: string): SecondOrderEquation[] {
  const refuse: Refuse = refusing(scheme);
  const { unknowns, found, equations } = problem;
  checkTerms(problem, refuse);
  if (found.length > 0)
    refuse(`cannot find an unknown constant, such as ${found[0].name}`, ['find']);
  for (const { unknown, path } of equations) {
    const { name, order } = unknowns[unknown];
    if (order !== 2) refuse(`is for equations of order 2, but ${name} has order ${order}`, path);
  }
  equations.forEach((equation) => checkCoupling(problem, equation, refuse));
  const conditions = problem.conditions.map((one) => endCondition(problem, one, refuse));
  return equationsByUnknown(problem).map(({ unknown, residual }) => {
    const [left, right] = SIDES.map(
      (side, end) =>
        conditions.find((one) => one.unknown === unknown && one.end === end)?.residual ??
        refuse(
          `needs a condition on each unknown at each end, but ${unknowns[unknown].name} has none at the ${side} end`,
        ),
    );
    return { unknown, residual, ends: [left, right] };
  });
}

/** What this kind of scheme cannot take, though others can. */
export function checkKind({ unknowns, linear }: Problem, scheme: Scheme): void {
  const { name, driver, row, collocation } = scheme;
  const refuse = (reason: string): never => {
    throw new LayerfitError('unsupported', `${name} cannot take ${reason}`);
  };
  if (unknowns.length > 1 && (driver || collocation))
    refuse(
      `a system: it ${driver ? 'splits the domain by the coefficients of one equation' : 'is collocation for one unknown'}. Choose a three-point scheme, or the adaptive solver (name no scheme)`,
    );
  if (linear) return;
  if (driver)
    refuse(
      'a nonlinear problem: it splits the domain by the coefficients, which here depend on the solution',
    );
  if (row?.samples.some(({ at }) => typeof at !== 'number'))
    refuse(
      'a nonlinear problem: its rows read coefficients at an end of the domain, and each row is linearised about its own nodes',
    );
}
