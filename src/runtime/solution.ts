/** The result that a caller gets: a solver's numbers behind checks, with the problem in words. */
import { LayerfitError } from '../../generator/errors.js';
import { nameOf, suggestion } from '../../generator/language/input/names.js';
import type { Component, NumericSolution, SystemSolution } from '../numeric/solution.js';
import { refuse, shown } from './option-checks.js';

/** The problem as it was understood, in plain notation. */
export interface Statement {
  /** Those of a system are joined by `; `. */
  readonly equation: string;
  /** The equation that was solved in its place, if shifts were reduced by Taylor expansion. */
  readonly reducedEquation: string | undefined;
  /** The conditions at each end alone, joined by `; `. */
  readonly left: string;
  readonly right: string;
  /** The name of the scheme, or `adaptive`. */
  readonly scheme: string;
}

export interface GeneralStatement extends Statement {
  /** The names of the unknown functions, as they first appear. */
  readonly unknowns: readonly string[];
  readonly equations: readonly string[];
  /** All of them: those of `left` and `right`, then the others. */
  readonly conditions: readonly string[];
}

export interface Solution extends NumericSolution, Statement {
  /** The value of every parameter in this solve, and of every constant that was found. */
  readonly parameters: Readonly<Record<string, number>>;
}

/** One unknown of a solution. All share the mesh `x`. */
export interface SolutionComponent extends Component, Pick<NumericSolution, 'x'> {}

/** What every solve returns. `y`, `at` and the like are those of the first unknown. */
export interface GeneralSolution extends Solution, GeneralStatement, SolutionComponent {
  of(unknown: string): SolutionComponent;
}

/** What is known of a solution before any solve. */
export interface Outline extends GeneralStatement {
  /** The order of each unknown. */
  readonly orders: readonly number[];
  readonly parameters: readonly string[];
  /** The names of the constants to find. */
  readonly found: readonly string[];
}

/** The mesh, or else the two ends of an infinite domain. */
type Extent = ArrayLike<number>;

function inDomain(extent: Extent, x: number): number {
  const [from, to] = [extent[0], extent[extent.length - 1]];
  // A point such as 3*0.1 for the end 0.3 is past it by rounding alone.
  const size = Math.max(from > -Infinity ? Math.abs(from) : 0, to < Infinity ? Math.abs(to) : 0);
  const slack = 4 * Number.EPSILON * size;
  if (typeof x === 'number' && x >= from - slack && x <= to + slack)
    return Math.min(Math.max(x, from), to);
  const point = typeof x === 'number' ? x : `a value of type ${typeof x}`;
  refuse(`${point} is not in the domain [${from}, ${to}]`.replaceAll('Infinity', 'inf'));
}

function finite(value: number, x: number): number {
  if (Number.isFinite(value)) return value;
  throw new LayerfitError('not-finite', `the value at ${x} is past the range of doubles`);
}

type Curve = Omit<NumericSolution, 'warnings'>;

const guardedCurve = (
  mesh: Float64Array,
  curve: Omit<Curve, 'x'>,
  extent: Extent = mesh,
): Curve => ({
  x: mesh,
  y: curve.y,
  at: (x) => finite(curve.at(inDomain(extent, x)), x),
  slopeAt: (x) => finite(curve.slopeAt(inDomain(extent, x)), x),
  errorEstimate: curve.errorEstimate,
  measuredError: curve.measuredError,
  measuredErrorIsBound: curve.measuredErrorIsBound,
  layers: curve.layers,
});

/** The unknowns with their checked slopes, if there are any. The first doubtful slope of each joins `warnings`. */
function withCheckedSlopes(
  { components, checkedSlopes }: SystemSolution,
  warnings: string[],
): readonly Component[] {
  if (!checkedSlopes) return components;
  return components.map(({ y, at, errorEstimate, layers }, j) => {
    let doubt: string | undefined;
    const derivativeAt = (x: number, order: number): number => {
      if (order === 0) return at(x);
      const { derivatives, doubtAt } = checkedSlopes();
      if (order === 1 && !doubt && (doubt = doubtAt(j, x))) warnings.push(doubt);
      return derivatives[j](x, order);
    };
    return { y, at, slopeAt: (x) => derivativeAt(x, 1), derivativeAt, errorEstimate, layers };
  });
}

/** The solution, refusing points outside its domain. */
export function guarded(numeric: SystemSolution): NumericSolution {
  const warnings = [...numeric.warnings];
  const [first] = withCheckedSlopes(numeric, warnings);
  return Object.assign(guardedCurve(numeric.x, first), { warnings });
}

const guardedDerivative =
  (
    extent: Extent,
    component: Component,
    name: string,
    ownOrder: number,
  ): Component['derivativeAt'] =>
  (x, order) => {
    const most = Math.max(ownOrder, 2);
    if (!Number.isInteger(order) || order < 0 || order > most)
      refuse(
        `the order of a derivative of ${name} is a whole number from 0 to ${most}, not ${shown(order)}`,
      );
    return finite(component.derivativeAt(inDomain(extent, x), order), x);
  };

function indexOf({ unknowns, found }: Outline, typed: unknown): number {
  const name = typeof typed === 'string' ? nameOf(typed) : '';
  if (unknowns.includes(name)) return unknowns.indexOf(name);
  const advice = found.includes(name)
    ? `; it is a constant, so read parameters.${name}`
    : suggestion(name, unknowns) || `; the unknowns are ${unknowns.join(', ')}`;
  throw new LayerfitError('unknown-name', `${shown(typed)} is not an unknown function${advice}`);
}

/** The function that it returns takes a solver's result, and the values of the parameters. */
export function publisher(
  outline: Outline,
): (numeric: SystemSolution, values: Float64Array) => GeneralSolution {
  const { equation, reducedEquation, left, right, scheme, unknowns, equations, conditions } =
    outline;
  const statement = {
    equation,
    reducedEquation,
    left,
    right,
    scheme,
    unknowns,
    equations,
    conditions,
  };
  const names = [...outline.parameters, ...outline.found];
  // Copying this keeps even a parameter called __proto__ as an entry of its own.
  const blank = Object.fromEntries(names.map((name) => [name, NaN]));
  // Every result of a model shares these lists.
  [unknowns, equations, conditions].forEach(Object.freeze);
  return (numeric, values) => {
    const { x, found, domain } = numeric;
    const warnings = [...numeric.warnings];
    const components = withCheckedSlopes(numeric, warnings);
    const parameters = { ...blank };
    names.forEach((name, i) => (parameters[name] = values[i] ?? found[i - values.length]));
    const componentAt = (k: number): SolutionComponent =>
      Object.assign(guardedCurve(x, components[k], domain), {
        derivativeAt: guardedDerivative(domain ?? x, components[k], unknowns[k], outline.orders[k]),
      });
    const asked: SolutionComponent[] = [];
    const of = (unknown: string): SolutionComponent => {
      const k = indexOf(outline, unknown);
      return (asked[k] ??= componentAt(k));
    };
    return Object.assign(componentAt(0), { warnings }, statement, { parameters, of });
  };
}
