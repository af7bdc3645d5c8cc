/** Interval arithmetic. Standalone solvers hold a copy. NaN bounds mean "may be undefined here". */
import { primitive } from './erf.js';
import { ExactValues } from './exact-values.js';
import { constantOf, isConstant, type Formula, type Step } from './formula.js';
import { RunningBound } from './running-bound.js';

export interface Interval {
  low: number;
  high: number;
}

// Sums and sines are widened by their rounding, so that cos(pi/2) = 6e-17 still counts as a zero.
const ROUNDING = 2 * Number.EPSILON;

function assign(out: Interval, p: number, q: number): void {
  out.low = Math.min(p, q);
  out.high = Math.max(p, q);
}

const holdsZero = ({ low, high }: Interval): boolean => !(low > 0 || high < 0);

function widenedSum(p: number, q: number, direction: number): number {
  const total = p + q;
  const slack = ROUNDING * Math.min(Math.abs(p), Math.abs(q));
  // An exact 0 counts as a zero already, and (1 - x)^0.01 has a value there.
  return Number.isFinite(total) && total !== 0 ? total + direction * slack : total;
}

function corners(out: Interval, p: number, q: number, r: number, s: number): void {
  out.low = Math.min(p, q, r, s);
  out.high = Math.max(p, q, r, s);
}

function power(out: Interval, u: Interval, v: Interval): void {
  const isWhole = v.low === v.high && Number.isInteger(v.low);
  if ((!isWhole && u.low < 0) || (v.low < 0 && holdsZero(u))) return assign(out, NaN, NaN);
  if (!isWhole)
    return corners(out, u.low ** v.low, u.low ** v.high, u.high ** v.low, u.high ** v.high);
  if (v.low === 2) assign(out, u.low * u.low, u.high * u.high);
  else assign(out, u.low ** v.low, u.high ** v.low);
  if (u.low < 0 && u.high > 0) out.low = Math.min(out.low, 0);
}

/** True if the range holds `point` plus a multiple of `period`, to within rounding. */
function reaches({ low, high }: Interval, point: number, period: number): boolean {
  const slack = ROUNDING * Math.max(Math.abs(low), Math.abs(high));
  return Math.floor((high + slack - point) / period) >= Math.ceil((low - slack - point) / period);
}

type Rule = (out: Interval, u: Interval, v: Interval, w: Interval) => void;

/** From 0 if it may fail to 1 if it may hold. */
const comparison =
  (holds: (p: number, q: number) => boolean): Rule =>
  (out, u, v) =>
    Number.isNaN(u.low) || Number.isNaN(v.low)
      ? assign(out, NaN, NaN)
      : assign(out, Number(holds(u.high, v.low)), Number(holds(u.low, v.high)));

function choose(out: Interval, then: Interval, holds: Interval, otherwise: Interval): void {
  const [p, q] = [holds.high === 1 ? then : otherwise, holds.low === 1 ? then : otherwise];
  if (Number.isNaN(holds.low)) assign(out, NaN, NaN);
  else corners(out, p.low, p.high, q.low, q.high);
}

/** Between their turning points and poles, all the functions are monotone. */
function functionRule(name: string): Rule {
  const apply = primitive(name);
  return (out, u) => {
    assign(out, apply(u.low), apply(u.high));
    if (apply === Math.sin || apply === Math.cos) {
      const crest = apply === Math.sin ? Math.PI / 2 : 0;
      out.low = reaches(u, crest + Math.PI, 2 * Math.PI) ? -1 : out.low;
      out.high = reaches(u, crest, 2 * Math.PI) ? 1 : out.high;
      if (reaches(u, crest + Math.PI / 2, Math.PI)) corners(out, out.low, out.high, 0, 0);
    } else if (apply === Math.tan) {
      if (reaches(u, Math.PI / 2, Math.PI)) assign(out, NaN, NaN);
      else if (reaches(u, 0, Math.PI)) corners(out, out.low, out.high, 0, 0);
    } else if (u.low < 0 && u.high > 0) out.low = Math.min(out.low, apply(0));
  };
}

const RULES: Readonly<Record<string, Rule>> = {
  negate: (out, u) => assign(out, -u.low, -u.high),
  '+': (out, u, v) => assign(out, widenedSum(u.low, v.low, -1), widenedSum(u.high, v.high, 1)),
  '-': (out, u, v) => assign(out, widenedSum(u.low, -v.high, -1), widenedSum(u.high, -v.low, 1)),
  '*': (out, u, v) => corners(out, u.low * v.low, u.low * v.high, u.high * v.low, u.high * v.high),
  '/': (out, u, v) =>
    holdsZero(v)
      ? assign(out, NaN, NaN)
      : corners(out, u.low / v.low, u.low / v.high, u.high / v.low, u.high / v.high),
  '^': power,
  '<': comparison((p, q) => p < q),
  '<=': comparison((p, q) => p <= q),
  piecewise: choose,
  // The part of u that lies on one side of v, which is all that a piece sees of the variable.
  below: (out, u, v) => assign(out, Math.min(u.low, v.high), Math.min(u.high, v.high)),
  above: (out, u, v) => assign(out, Math.max(u.low, v.low), Math.max(u.high, v.low)),
};

/** An expression as plain data. */
export type BoundsProgram = readonly Step[];

export interface Bounds {
  /** Each call overwrites the interval that the last one returned. */
  (low: number, high: number, inputs: Float64Array): Interval;
  /** The value at a point, even where doubles cancel, overflow inside or meet 0/0. */
  valueAt(x: number, inputs: Float64Array): number;
  /** False if rounding may have given the value at a point the wrong sign. */
  hasSureSign(x: number, inputs: Float64Array): boolean;
  /** The true sign, even of a value below the range of doubles. */
  signAt(x: number, inputs: Float64Array): number;
}

// A pole is told from a limit by changes of half a percent, and is not made of tiny values.
const [VALUE_ERROR, TINY_VALUE] = [1e-5, 1e-22];

/** The bounds of the program's last step, for its variable from `low` to `high`. */
export function compileBounds(program: BoundsProgram): Bounds {
  const range: Interval = { low: NaN, high: NaN };
  const cells: Interval[] = [];
  const read: { cell: Interval; index: number }[] = [];
  const steps: { rule: Rule; out: Interval; u: Interval; v: Interval; w: Interval }[] = [];
  for (const step of program) {
    const [name, first, second = first, third = first] = step;
    const cell = name === 'variable' ? range : { low: NaN, high: NaN };
    cells.push(cell);
    if (isConstant(name)) assign(cell, constantOf(step), constantOf(step));
    else if (name === 'input') read.push({ cell, index: first });
    else if (name !== 'variable') {
      const rule = RULES[name] ?? functionRule(name);
      steps.push({ rule, out: cell, u: cells[first], v: cells[second], w: cells[third] });
    }
  }
  const result = cells[cells.length - 1];
  const bounds = (low: number, high: number, inputs: Float64Array): Interval => {
    assign(range, low, high);
    for (const { cell, index } of read) cell.low = cell.high = inputs[index];
    for (const { rule, out, u, v, w } of steps) rule(out, u, v, w);
    return result;
  };
  const formula = { steps: program, outputs: [program.length - 1] };
  let rough: RunningBound | undefined;
  bounds.valueAt = (base: number, inputs: Float64Array): number => {
    const point = { base, offset: 0, inputs, parameters: inputs.length };
    return new ExactValues(formula, point, (rough ??= new RunningBound(formula))).within(
      VALUE_ERROR,
      TINY_VALUE,
    )[0];
  };
  let signs: { formula: Formula; bound: RunningBound } | undefined;
  const signOf = (base: number, inputs: Float64Array): ExactValues => {
    if (!signs) {
      const signed: Formula = {
        steps: [...program, ['sign', program.length - 1]],
        outputs: [program.length],
      };
      signs = { formula: signed, bound: new RunningBound(signed) };
    }
    const point = { base, offset: 0, inputs, parameters: inputs.length };
    signs.bound.run(point);
    return new ExactValues(signs.formula, point, signs.bound);
  };
  bounds.hasSureSign = (x: number, inputs: Float64Array): boolean =>
    !(signOf(x, inputs).rough.errors[program.length] > 0);
  bounds.signAt = (x: number, inputs: Float64Array): number => signOf(x, inputs).within(0.5)[0];
  return bounds;
}
