/** Each shifted term must have the history that it reads, and each given history should be read. */
import { evaluate } from '../../expression/evaluate.js';
import { substitute } from '../../expression/traverse.js';
import { sym, type Expr } from '../../expression/expr.js';
import { refuse, short, type Check } from './setting.js';
import { parameterLookup } from '../parameters.js';
import { printInProblem } from '../print.js';
import { DUMMY, isInfinite, isUnderEnd, SIDES, termsIn, unknownSymbol, X } from '../problem.js';
import type { Path, Problem } from '../problem.js';
import { singularityFinder } from '../singularity.js';

/** The shifts at which an unknown is read, each with the first equation that does so. */
function shiftsOf({ equations }: Problem): Map<number, Path>[] {
  const shifts = equations.map(() => new Map<number, Path>());
  for (const { residual, path } of equations) {
    for (const { unknown, shift } of termsIn(residual))
      if (shift !== undefined && !shifts[unknown].has(shift)) shifts[unknown].set(shift, path);
  }
  return shifts;
}

function historyCheck(
  problem: Problem,
  unknown: number,
  side: 0 | 1,
  shifts: ReadonlyMap<number, Path>,
): Check {
  const { variable, conditions } = problem;
  const { name, history, givenHistory } = problem.unknowns[unknown];
  const beyond = history[side];
  const find = beyond && singularityFinder(problem, beyond);
  const condition = conditions.find(
    ({ end, readings }) =>
      end === side && readings.some((read) => read.kind === 'value' && read.unknown === unknown),
  );
  const source = beyond === givenHistory ? ['history'] : (condition?.path ?? []);
  return ({ ends, valueOf, parameters }) => {
    shifts.forEach((path, k) => {
      const by = valueOf(problem.shifts[k]);
      const term = (): string => printInProblem(problem, sym(unknownSymbol(0, k, unknown)));
      if (!Number.isFinite(by)) refuse(path, `the shift in ${term()} is not finite`);
      if ((side === 0 ? by >= 0 : by <= 0) || !Number.isFinite(ends[side])) return;
      if (!find) {
        const isAtEnd = condition && isUnderEnd(condition);
        refuse(
          isAtEnd ? condition.path : path,
          `${term()} reaches past the ${SIDES[side]} end, where there is no history: give ${name} one under "history", ` +
            `${isAtEnd ? `write this condition as ${name} = g(${variable}), ` : ''}or take the shifts by Taylor expansion`,
        );
      }
      const [from, to] = [ends[0] + by, ends[1] + by];
      const x =
        side === 0
          ? find(from, Math.min(to, ends[0]), parameters)
          : find(Math.max(from, ends[1]), to, parameters);
      if (x !== undefined) refuse(source, `the history is not finite at ${variable} = ${short(x)}`);
    });
  };
}

export const historyChecks = (problem: Problem): Check[] =>
  shiftsOf(problem).flatMap((shifts, j) =>
    shifts.size > 0
      ? [historyCheck(problem, j, 0, shifts), historyCheck(problem, j, 1, shifts)]
      : [],
  );

const SAMPLES = 64;

/** By unknown, the finite ends past which it is read. An argument or a limit is only sampled. */
export function endsPassed(problem: Problem, lookup: (name: string) => number): number[][] {
  const { unknowns, equations, shifts, deviations, integrals, domain } = problem;
  const [from, to] = domain.map((end) => evaluate(end, lookup));
  const start = [from, to].find(Number.isFinite) ?? 0;
  const points = Array.from({ length: SAMPLES + 1 }, (_, k) =>
    to - from < Infinity
      ? from + ((to - from) * k) / SAMPLES
      : start + (start === to ? -1 : 1) * (2 ** (k / 2) - 1),
  );
  const slack = 1e-14 * Math.max(Math.abs(points[0]), to < Infinity ? Math.abs(to) : 0);
  const passes = (place: Expr, side: number): boolean =>
    points.some((x) => {
      const value = evaluate(place, (name) => (name === X ? x : lookup(name)));
      return side === 0 ? value < from - slack : value > to + slack;
    });
  const reads: [unknown: number, isPast: (side: number) => boolean][] = [];
  for (const { unknown, shift, deviation } of termsIn(
    ...equations.map(({ residual }) => residual),
  )) {
    if (shift !== undefined)
      reads.push([unknown, (side) => (2 * side - 1) * evaluate(shifts[shift], lookup) > 0]);
    if (deviation !== undefined)
      reads.push([unknown, (side) => passes(deviations[deviation], side)]);
  }
  for (const { integrand, argument, from: low, to: high } of integrals) {
    const places = [low, high].map((limit) => substitute(argument, new Map([[DUMMY, limit]])));
    for (const { unknown, isIntegrated } of termsIn(integrand))
      if (isIntegrated)
        reads.push([unknown, (side) => places.some((place) => passes(place, side))]);
  }
  return unknowns.map((_, j) =>
    [0, 1].filter(
      (side) =>
        !isInfinite(domain[side]) &&
        reads.some(([unknown, isPast]) => unknown === j && isPast(side)),
    ),
  );
}

/** A warning for each given history that no term reads, because end conditions stand in its place. */
export function unreadHistories(problem: Problem, parameters: Float64Array): string[] {
  if (!problem.unknowns.some(({ givenHistory }) => givenHistory)) return [];
  const passed = endsPassed(problem, parameterLookup(problem, parameters));
  return problem.unknowns.flatMap(({ name, history, givenHistory }, j) => {
    const reached = passed[j];
    if (
      !givenHistory ||
      reached.length === 0 ||
      reached.some((side) => history[side] === givenHistory)
    )
      return [];
    const keys = reached.map((side) => `"${SIDES[side]}"`).join(' and ');
    return [
      `The history of ${name} is not used: the condition under ${keys} also gives ${name} beyond the end. Name the point there, as in ${name}(${printInProblem(problem, problem.domain[reached[0]])}) = ..., for "history" to count.`,
    ];
  });
}
