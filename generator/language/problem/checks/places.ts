/** Checks on places: the ends of the domain, the points of conditions, the arguments of unknowns and the limits of integrals. */
import { derivative } from '../../expression/derivative.js';
import { isNegated, type Expr } from '../../expression/expr.js';
import { describePart } from '../coefficients.js';
import type { Condition, Problem } from '../problem.js';
import { DUMMY, isInfinite, SIDES } from '../problem.js';
import { poleSearch } from './pole-search.js';
import { refuse, short, type Check, type Setting } from './setting.js';

const roundingOf = (ends: Setting['ends']): number =>
  1e-14 * Math.max(0, ...ends.filter(Number.isFinite).map(Math.abs));

const domainText = (ends: Setting['ends']): string =>
  `[${ends.join(', ')}]`.replaceAll('Infinity', 'inf');

export const domainCheck =
  ({ domain }: Problem): Check =>
  ({ ends }) => {
    const [from, to] = ends;
    const fault = (what: string): never =>
      refuse(['domain'], `the domain ${domainText(ends)} ${what}`);
    if (
      !Number.isFinite(to - from) &&
      ends.some((x, side) => !(Math.abs(x) < 1e300) && !isInfinite(domain[side]))
    )
      fault('is not finite; for an infinite end write inf');
    if (from > to) fault('is reversed; the left end comes first');
    if (!(to - from > 1e-13 * Math.min(Math.abs(from), Number.MAX_VALUE)) || to - from < 1e-100)
      fault('is empty, or too short for doubles to divide');
  };

/** A named scheme is told what takes a pole at an end. */
export const cureAt = (x: number, { ends, takesSingularEnds }: Setting): string =>
  !takesSingularEnds && ends.some((end) => Math.abs(x - end) <= roundingOf(ends))
    ? '. Name no scheme: the adaptive solver takes a singular end'
    : '';

export function pointsCheck({ points, readings, end = 0, path }: Condition): Check {
  const places = readings.flatMap((reading): [Expr, string][] =>
    reading.kind === 'value'
      ? [[reading.point, 'the condition is stated at']]
      : [reading.from, reading.to].map((limit) => [limit, 'the integral has a limit at']),
  );
  return ({ ends, valueOf }) => {
    const slack = roundingOf(ends);
    for (const point of points) {
      const named = valueOf(point);
      if (!(named === ends[end] || Math.abs(named - ends[end]) <= slack))
        refuse(
          path,
          `the condition is stated at ${named}, but the ${SIDES[end]} end is at ${ends[end]}; a condition at other points goes under "conditions"`,
        );
    }
    for (const [place, words] of places) {
      const x = valueOf(place);
      if (!(x >= ends[0] - slack && x <= ends[1] + slack))
        refuse(path, `${words} ${x}, outside the domain ${domainText(ends)}`);
    }
  };
}

/** The arguments of unknowns, and the limits of integrals. */
export const placeChecks = (problem: Problem): Check[] =>
  [
    ...problem.deviations.map((value) => ({ value, name: 'the argument' })),
    ...problem.integrals.flatMap(({ from, to }) =>
      [from, to].map((value) => ({ value, name: 'the limit' })),
    ),
  ]
    .filter(({ value }) => !isInfinite(value))
    .map((part): Check => {
      const find = poleSearch(problem, part.value);
      return (setting) => {
        const x = find({ ...setting, takesSingularEnds: false, inDoubles: true });
        if (x !== undefined)
          refuse(
            [problem.equations[0].path[0]],
            `${describePart(problem, part)} is not finite at ${problem.variable} = ${short(x)}`,
          );
      };
    });

/** An integral may run to infinity only where the domain does. */
export const infiniteLimitChecks = ({ integrals, equations }: Problem): Check[] =>
  integrals.flatMap(({ from, to, argument }) =>
    [from, to].filter(isInfinite).map((limit): Check => {
      const side = Number(isNegated(limit) === isNegated(derivative(argument, DUMMY)));
      return ({ ends }) => {
        if (Number.isFinite(ends[side]))
          refuse(
            [equations[0].path[0]],
            `an integral runs to infinity past the ${SIDES[side]} end of the domain ${domainText(ends)}; give it a finite limit`,
          );
      };
    }),
  );
