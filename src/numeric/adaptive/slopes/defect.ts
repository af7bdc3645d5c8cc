/**
 * What curves leave of the equations, summed in twice the precision. At the wall of a low layer y' is a
 * small difference of values over a small width, so the solver's own rounding would be all of it.
 */
import type { System } from '../elements/system.js';
import { sumError } from '../problem/doubles.js';
import { nonlocalAt } from '../problem/equation.js';
import { endAt, type Curve, type Curves } from '../problem/piecewise-polynomial.js';
import { dot, over, plus, times, type Pair } from './double-double.js';

export interface Defect {
  /** The right side whose solution corrects the curves. */
  readonly source: Float64Array;
  /** Right sides that each stand for the rounding of some data: coefficients, sources or one condition. */
  readonly roundings: readonly Float64Array[];
}

const bases = new Map<string, Pair[]>();

/** Derivative `order` of the Legendre polynomials at t, by the recurrence of `basisAt`. */
function basisOf(degree: number, t: number, order: number): Pair[] {
  const key = `${degree} ${t} ${order}`;
  let basis = bases.get(key);
  if (basis) return basis;
  basis = Array.from({ length: order }, (): Pair => [0, 0]);
  let [before, value]: Pair[] = [
    [0, 0],
    [1, 0],
  ];
  for (let d = 1; d <= order; d++) value = times(value, 2 * d - 1);
  for (let n = 0; n + order <= degree; n++) {
    basis.push(value);
    const rise = times(times(value, t), 2 * (n + order) + 1);
    [before, value] = [value, over(plus(rise, times(before, -n - 2 * order)), [n + 1, 0])];
  }
  bases.set(key, basis);
  return basis;
}

function derivativeOf(curve: Curve, k: number, basis: readonly Pair[], order: number): Pair {
  const { mesh, degree, coefficients } = curve;
  const radius: Pair = [(mesh[k + 1] - mesh[k]) / 2, sumError(mesh[k + 1], -mesh[k]) / 2];
  let value = dot(basis, coefficients, k * (degree + 2));
  for (let d = 0; d < order; d++) value = over(value, radius);
  return value;
}

const atEnd = (curve: Curve, k: number, end: number, order: number): Pair =>
  derivativeOf(curve, k, basisOf(curve.degree, end, order), order);

/** The most that rounding has changed a datum. One with few digits, as 1 or 2.5 has, is taken to be exact. */
const roundingOf = (datum: number): number =>
  Math.fround(datum) === datum ? 0 : (Number.EPSILON / 2) * datum;

const [SOURCES, VALUES, DERIVATIVES, CONDITIONS] = [0, 1, 2, 3];

function addEquations({ source, roundings }: Defect, system: System, curves: Curves): void {
  const { problem } = system.equation;
  const { terms, entries, rows, local } = problem;
  const { points, nodes } = system.rule;
  for (let i = 0; i < points; i++) {
    // The node as the elements' offsets have it.
    const t = 1 + nodes[i] - 1;
    const basisFor = terms.map(({ order }) => basisOf(curves[0].degree, t, order));
    system.elements.forEach(({ samples, size, sourceAt, from, offsets }, k) => {
      const state = terms.map((term, index): Pair =>
        index < local
          ? derivativeOf(curves[term.unknown], k, basisFor[index], term.order)
          : [nonlocalAt(problem, curves, term, from, offsets[i]), 0],
      );
      for (let own = 0; own < curves.length; own++) {
        const place = (k * curves.length + own) * points + i;
        let left: Pair = [samples[sourceAt + own * size + i], 0];
        roundings[SOURCES][place] = roundingOf(left[0]);
        for (let field = rows[own]; field < rows[own + 1]; field++) {
          const [{ term }, coefficient] = [entries[field], samples[field * size + i]];
          left = plus(left, times(state[term], -coefficient));
          // Unequal, so that two terms cannot cancel.
          const share = 1 - 0.8 * ((0.618 * field) % 1);
          const rounding =
            term < local ? roundingOf(coefficient) : (Number.EPSILON / 2) * coefficient;
          roundings[terms[term].order > 0 ? DERIVATIVES : VALUES][place] +=
            share * rounding * state[term][0];
        }
        source[place] = left[0];
      }
    });
  }
}

function addConditions({ source, roundings }: Defect, system: System, curves: Curves): void {
  const { conditions } = system.equation.problem;
  conditions.forEach(({ readings }, c) => {
    const weights = system.equation.conditions[c];
    const place = system.source.length - conditions.length + c;
    let left: Pair = [weights[readings.length], 0];
    let rounding = Math.abs(roundingOf(left[0]));
    readings.forEach(({ unknown, order, x, beyond, isTail }, r) => {
      if (weights[r] === 0 || isTail) return;
      const [curve, [k, end]] = [curves[unknown], endAt(system.mesh, x)];
      const rest = beyond ? beyond * curve.within(k, end, order + 1) : 0;
      const value = plus(atEnd(curve, k, end, order), [rest, 0]);
      left = plus(left, times(value, -weights[r]));
      rounding += Math.abs(roundingOf(weights[r]) * value[0]);
    });
    [source[place], roundings[CONDITIONS + c][place]] = [left[0], rounding];
  });
}

function addJoins({ source }: Defect, system: System, curves: Curves): void {
  const { orders } = system.equation.problem;
  for (let k = 1, place = system.source.length; k < system.elements.length; k++) {
    const saltation = system.equation.saltations?.get(system.mesh[k]);
    const switched = saltation?.gradient.reduce(
      (total, { unknown, order, weight }) =>
        total + weight * curves[unknown].within(k - 1, 1, order),
      -saltation.level,
    );
    curves.forEach((curve, j) => {
      for (let order = 0; order < orders[j]; order++) {
        const [rise] = plus(atEnd(curve, k, -1, order), times(atEnd(curve, k - 1, 1, order), -1));
        const jump = saltation?.jumps.find((one) => one.unknown === j && one.order === order);
        source[place++] = rise + (jump?.weight ?? 0) * (switched ?? 0);
      }
    });
  }
}

/** The curves are on the system's mesh. */
export function defectOf(system: System, curves: Curves): Defect {
  const { conditions } = system.equation;
  const length = system.source.length + conditions.length * (system.elements.length - 1);
  const defect = {
    source: new Float64Array(length),
    roundings: Array.from(
      { length: CONDITIONS + conditions.length },
      () => new Float64Array(length),
    ),
  };
  addEquations(defect, system, curves);
  addConditions(defect, system, curves);
  addJoins(defect, system, curves);
  // Part of the rounding differs from node to node, which makes a slope where a smooth change makes none.
  const scattered = defect.roundings[SOURCES].map(
    (rounding, place) =>
      Math.sin(place * place) * Math.hypot(rounding, defect.roundings[VALUES][place]),
  );
  return { ...defect, roundings: [...defect.roundings, scattered] };
}
