/** A problem as the kernels compute it. What is shown to the user stays as typed. */
import { sub, ZERO, type Expr } from '../../language/expression/expr.js';
import { stableForm } from '../../language/expression/stable-forms.js';
import { type Problem } from '../../language/problem/problem.js';

/** Terms that cancel may stand on both sides. */
function stableSides(sides: readonly [Expr, Expr]): readonly [Expr, Expr] {
  const typed = sub(...sides);
  const computed = stableForm(typed);
  return computed === typed ? sides : [computed, ZERO];
}

export const stableProblem = (problem: Problem): Problem => ({
  ...problem,
  equations: problem.equations.map((equation) => ({
    ...equation,
    residual: stableForm(equation.residual),
    sides: stableSides(equation.sides),
  })),
  brackets: problem.brackets.map(stableForm),
  integrals: problem.integrals.map((one) => ({ ...one, integrand: stableForm(one.integrand) })),
  conditions: problem.conditions.map((condition) => ({
    ...condition,
    residual: stableForm(condition.residual),
    readings: condition.readings.map((reading) =>
      reading.kind === 'value' ? reading : { ...reading, integrand: stableForm(reading.integrand) },
    ),
  })),
  unknowns: problem.unknowns.map((unknown) => {
    const [before, after] = unknown.history.map((e) => e && stableForm(e));
    return {
      ...unknown,
      history: [before, after],
      guess: unknown.guess && stableForm(unknown.guess),
    };
  }),
});
