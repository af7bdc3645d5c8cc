/**
 * Gauss nodes keep off the ends, so a pole there needs no special element. What it takes is the right
 * conditions: no polynomial holds an unbounded mode, but each leaves a trace in the last coefficients
 * of the end's element. So where the user gives no condition, one of those coefficients is set to 0.
 */
import { rule as working } from '../../../../generated/adaptive/working.js';
import { LayerfitError } from '../../../../generator/errors.js';
import { hasPoleAtEnd } from '../../../../generator/poles.js';
import { rough } from '../../wording.js';
import { GeneralElement } from '../elements/general/element.js';
import { ofSystem } from '../elements/measured-system.js';
import type { System } from '../elements/system.js';
import { endWidth, gradedTowards } from '../mesh/singular-grading.js';
import { spacingAt } from '../problem/doubles.js';
import type { Equation } from '../problem/equation.js';
import type { BoundProblem, Condition, Enclosure, Pole } from '../problem/kernel.js';
import { endAt, type Mesh } from '../problem/piecewise-polynomial.js';

/** An equation, which is that of this unknown, and an end where it is singular. */
export interface Singularity {
  readonly unknown: number;
  readonly x: number;
}

export function singularitiesOf(
  { from, to }: BoundProblem,
  poles: readonly Pole<Enclosure>[],
  parameters: Float64Array,
  isCutOff: readonly boolean[] = [],
): Singularity[] {
  const found: Singularity[] = [];
  for (const { equation: unknown, program } of poles)
    [from, to].forEach((x, side) => {
      if (isCutOff[side] || found.some((one) => one.unknown === unknown && one.x === x)) return;
      if (hasPoleAtEnd(program, [from, to], side, parameters)) found.push({ unknown, x });
    });
  return found;
}

export const isBoundedness = ({ readings }: Condition): boolean => readings[0]?.isTail === true;

/** A flux may vanish at a singular end whatever the slope is, so there the slope is read from the unknown itself. */
function conditionsOf(
  { conditions, namedSlopes = [] }: BoundProblem,
  singularities: readonly Singularity[],
): Condition[] {
  return conditions.map((condition, c) => {
    const named = namedSlopes.find((slope) => slope.condition === c);
    if (!named || !singularities.some(({ x }) => x === named.reading.x)) return condition;
    const { constant, reading } = named;
    return {
      readings: [{ unknown: constant, order: 0, x: reading.x }, reading],
      tangent: () => [1, -1, 0],
    };
  });
}

/** The problem on the general element, with boundedness for each condition that it lacks or leaves out. */
export function withSingularEnds(
  problem: BoundProblem,
  singularities: readonly Singularity[],
  leftOut: readonly number[] = [],
): BoundProblem {
  if (singularities.length === 0) return problem;
  const { orders, functions, fluxes = [] } = problem;
  const conditions = conditionsOf(problem, singularities).filter((_, c) => !leftOut.includes(c));
  const countAt = ({ unknown, x }: Singularity, all: readonly Condition[]): number =>
    all.filter(({ readings }) => readings.some((read) => read.unknown === unknown && read.x === x))
      .length;
  const closed = (one: Singularity): number => countAt(one, conditions.filter(isBoundedness));
  const load = (one: Singularity): number =>
    (countAt(one, conditions) + closed(one)) / orders[one.unknown];
  const open = singularities.filter(
    ({ unknown }) => unknown < functions || fluxes.some(({ flux }) => flux === unknown),
  );
  while (conditions.length < orders.reduce((total, order) => total + order)) {
    const [next] = open
      .filter((one) => closed(one) < orders[one.unknown])
      .sort((p, q) => closed(p) - closed(q) || load(p) - load(q));
    if (!next) throw needsCondition(singularities[0].x);
    const order = orders[next.unknown] - 1 - closed(next);
    conditions.push({ readings: [{ ...next, order, isTail: true }], tangent: () => [1, 0] });
  }
  return {
    ...problem,
    conditions,
    isScalar: false,
    singularEnds: [...new Set(singularities.map(({ x }) => x))],
  };
}

export const needsCondition = (x: number): LayerfitError =>
  new LayerfitError(
    'singular',
    `the problem needs one more condition: the equation is singular at ${rough(x, 10)}, but more than one of its solutions is bounded there, so boundedness does not choose among them`,
  );

const DEPTH = 4 ** -4;
// The mode of log(x) has the exponent 0.
const LEEWAY = 0.004;
// With a whole negative exponent, no response leaves the element at all: Gauss quadrature conserves the flux.
const CONFINED = 1e-7;
// A mode that is this much larger than its last coefficient is a polynomial, and so is bounded.
const POLYNOMIAL = 1e9;

/** A distance from the end within which every mode is a power, as far as doubles allow. */
function scaleFreeWidth(equation: Equation, mesh: Mesh, x: number): number {
  const { from, to } = equation.problem;
  const least = Math.max(1e9 * spacingAt(x), 1e-50);
  const element = new GeneralElement(working);
  for (let width = Math.min((to - from) / 4, endWidth(mesh, x)); width > least; width /= 16) {
    element.place(equation, x === from ? x : x - width, x === from ? x + width : x);
    element.prepare(equation.problem);
    if (element.speeds[0] === 0) return width;
  }
  return Math.min((to - from) / 4, least);
}

/** The size of the response to boundedness condition c at `outer` from its end, when the element there is `share` of that. */
function responseTo(
  equation: Equation,
  mesh: Mesh,
  c: number,
  outer: number,
  share: number,
): number {
  const { conditions, orders, from, to } = equation.problem;
  const [{ unknown, x }] = conditions[c].readings;
  const measure = (system: System): number => {
    const source = new Float64Array(system.source.length);
    source[source.length - conditions.length + c] = 1;
    const response = system.respond(source)[unknown];
    const inward = x === from ? outer : -outer;
    const size = Math.max(
      ...[1 / 16, 1 / 4, 1].map((part) => Math.abs(response.at(x, part * inward, 0))),
    );
    const local = response.mass(endAt(system.mesh, x)[0], 0, response.degree);
    const most = POLYNOMIAL * ((to - from) / (share * outer)) ** Math.max(0, orders[unknown] - 2);
    if (!(local < most)) return NaN;
    return size < CONFINED * local ? 0 : size;
  };
  return ofSystem(equation, gradedTowards(mesh, x, outer, 0.9 * share * outer), measure) ?? NaN;
}

/**
 * Boundedness may only stand for a condition if the mode that it rules out is unbounded: in its value,
 * or for an order above 2 in a derivative below the last two, as the moment of a plate is. That mode's
 * exponent shows in how the response to the condition changes as the end's element shrinks. This gives
 * the end where that is not so, if there is one.
 */
export function undecidedEnd(equation: Equation, mesh: Mesh): number | undefined {
  const { conditions, orders } = equation.problem;
  return conditions.find((condition, c) => {
    if (!isBoundedness(condition)) return false;
    const [{ unknown, x }] = condition.readings;
    // The bounded mode that a condition on a derivative fixes here responds as well.
    const fixed = conditions.flatMap(({ readings }, other) =>
      readings
        .filter((read, r) => read.x === x && !read.isTail && equation.conditions[other][r] !== 0)
        .map(({ order }) => order),
    );
    const outer = scaleFreeWidth(equation, mesh, x);
    const [coarse, fine] = [DEPTH, DEPTH * DEPTH].map((share) =>
      responseTo(equation, mesh, c, outer, share),
    );
    const exponent = Math.log(fine / coarse) / -Math.log(DEPTH);
    return fine !== 0 && !(exponent <= Math.max(0, orders[unknown] - 2, ...fixed) + LEEWAY);
  })?.readings[0].x;
}
