/** A formula's values in doubles, with a running bound on the rounding error. Standalone solvers hold a copy. */
import { primitive } from './erf.js';
import {
  constantOf,
  isConstant,
  stepsThatVary,
  vanishesInRange,
  type Formula,
  type Point,
  type Step,
} from './formula.js';

const UNIT = Number.EPSILON / 2;
// Below this, doubles lose digits to underflow.
const [TINY, HUGE] = [1e-305, Number.MAX_VALUE];
const { abs } = Math;

type Slope = (u: number, value: number) => number;

const gaussian: Slope = (u) => 1.13 * Math.exp(-u * u);
const arcSlope: Slope = (u) => 1 / Math.sqrt(abs(1 - u * u) + UNIT);

/** Bounds on the size of each function's derivative. */
const SLOPES: Readonly<Record<string, Slope>> = {
  exp: (_, value) => value,
  expm1: (_, value) => 1 + value,
  log: (u) => 1 / u,
  log1p: (u) => 1 / (1 + u),
  logistic: (_, value) => value * (1 - value),
  sqrt: (_, value) => 0.5 / (value + 1e-150),
  abs: () => 1,
  sign: () => 0,
  sin: () => 1,
  cos: (u) => Math.min(1, abs(u)),
  tan: (_, value) => 1 + value * value,
  sinh: (_, value) => 1 + abs(value),
  cosh: (u, value) => value * Math.min(1, abs(u)),
  tanh: (_, value) => 1 - value * value,
  asin: arcSlope,
  acos: arcSlope,
  atan: (u) => 1 / (1 + u * u),
  asinh: (u) => 1 / Math.max(1, abs(u)),
  acosh: arcSlope,
  atanh: (u) => 1 / (1 - u * u),
  erf: gaussian,
  erfc: gaussian,
};

// prettier-ignore
const OPERATIONS = ['+', '-', '*', '/', '^', 'negate', 'variable', 'line', 'input', '<', '<=', 'piecewise', 'below', 'above'];
// prettier-ignore
const [ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, NEGATE, VARIABLE, LINE, INPUT, LESS, AT_MOST, CHOICE, BELOW, ABOVE] = OPERATIONS.keys();

interface Work {
  readonly at: number;
  readonly code: number;
  readonly operands: readonly number[];
  readonly apply?: (u: number) => number;
  readonly slope?: Slope;
}

/**
 * A value that is not finite has an infinite error if more digits or range might give it, and an
 * error of NaN if it is undefined, as the root of a negative number is.
 */
export class RunningBound {
  readonly values: Float64Array;
  readonly errors: Float64Array;
  /** For a value that has overflowed: a size that it has for certain. That of log(exp(1000)) is small. */
  private readonly floors: Float64Array;
  private readonly steps: readonly Step[];
  private readonly work: Work[] = [];
  private varying?: Work[];
  /** The point for which the steps that the parameters fix are up to date. */
  private last?: Point;

  constructor({ steps }: Formula) {
    this.steps = steps;
    this.values = new Float64Array(steps.length);
    this.errors = new Float64Array(steps.length);
    this.floors = new Float64Array(steps.length);
    steps.forEach(([name, ...operands], at) => {
      if (isConstant(name)) {
        const value = (this.values[at] = constantOf(steps[at]));
        const isExact = name === 'number' && Number.isSafeInteger(1024 * value);
        this.errors[at] = isExact ? 0 : Math.max(UNIT * abs(value), Number.MIN_VALUE);
        this.floors[at] = HUGE;
      } else {
        const code = OPERATIONS.indexOf(name);
        this.work.push({ at, code, operands, apply: primitive(name), slope: SLOPES[name] });
      }
    });
  }

  /** True if the steps are an unknown, and a number or a parameter. */
  private isThreshold(operands: readonly number[], { parameters }: Point): boolean {
    const steps = operands.map((at) => this.steps[at]);
    return (
      steps.every(([name]) => name === 'input' || isConstant(name)) &&
      steps.some(([name, index]) => name === 'input' && index >= parameters)
    );
  }

  /** A size that a step has for certain. */
  private leastOf(at: number): number {
    const size = abs(this.values[at]);
    return size > HUGE ? this.floors[at] : Math.max(size - this.errors[at], 0) || 0;
  }

  /** The floor of an operation on steps i and j that has overflowed. */
  private floorOf(code: number, apply: Work['apply'], i: number, j: number): number {
    const [u, v] = [this.leastOf(i), this.leastOf(j)];
    const most = (at: number): number => abs(this.values[at]) + this.errors[at];
    switch (code) {
      case ADD:
      case SUBTRACT: {
        const isAlike = this.values[i] * this.values[j] > 0 === (code === ADD);
        return isAlike ? u + v : Math.max(u - most(j), v - most(i), 0);
      }
      case MULTIPLY:
        return u * v;
      case DIVIDE:
        return u / most(j);
      case POWER:
        return this.values[j] > 0 ? u ** v : most(i) ** -v;
      case NEGATE:
        return u;
      default:
        // Those that overflow grow with the size of their argument; at a pole nothing is known.
        return apply && abs(this.values[i]) > 1 ? Math.max(apply(u), 0) : 0;
    }
  }

  private workFor(point: Point): readonly Work[] {
    if (point !== this.last) {
      this.last = point;
      return this.work;
    }
    if (this.varying) return this.varying;
    const varies = stepsThatVary(this.steps, point.parameters);
    return (this.varying = this.work.filter(({ at }) => varies[at]));
  }

  /** A point may be moved between runs, but its parameters may not change. */
  run(point: Point): void {
    const { values, errors } = this;
    for (const { at, code, operands, apply, slope } of this.workFor(point)) {
      const i = code === VARIABLE || code === INPUT ? 0 : operands[0];
      const j = operands.length > 1 ? operands[1] : i;
      const u = values[i];
      const du = errors[i];
      const v = values[j];
      const dv = errors[j];
      let value: number;
      let error: number;
      switch (code) {
        case ADD:
        case SUBTRACT:
          value = code === ADD ? u + v : u - v;
          error = du + dv + Math.min(UNIT * abs(value), abs(u), abs(v));
          // Beside a threshold, as in y - 0.3, rounding the constant does no more than rounding y.
          if (1000 * abs(value) < abs(u) && this.isThreshold(operands, point)) error = 0;
          break;
        case MULTIPLY:
          value = u * v;
          error = (abs(u) + du) * dv + abs(v) * du + UNIT * abs(value);
          if (abs(value) < TINY && u !== 0 && v !== 0) error += TINY;
          break;
        case DIVIDE:
          value = u / v;
          if (abs(v) > HUGE) error = (abs(u) + du) / this.floors[j];
          else
            error =
              abs(v) > 2 * dv ? (du + abs(value) * dv) / abs(v) + UNIT * abs(value) : Infinity;
          if (abs(value) < TINY && u !== 0) error += TINY;
          break;
        case POWER:
          value = v === 2 ? u * u : u ** v;
          if (abs(u) > HUGE) error = v < 0 ? this.floors[i] ** v + TINY : Infinity;
          else if (abs(u) <= du) error = v > 0 ? (2 * du) ** v : Infinity;
          else error = abs(value) * (abs((v * du) / u) + (dv && abs(Math.log(abs(u))) * dv) + UNIT);
          if (abs(value) < TINY && u !== 0) error += TINY;
          break;
        case NEGATE:
          value = -u;
          error = du;
          break;
        case VARIABLE:
          value = point.base + point.offset;
          error = Math.min(UNIT * abs(value), abs(point.offset));
          break;
        case LINE: {
          let shift = 0;
          let size = 0;
          value = point.base;
          error = 0;
          for (const k of operands) {
            value += values[k];
            shift += values[k];
            size += abs(values[k]);
            error += errors[k];
          }
          value += point.offset;
          error = 2 * UNIT * abs(value) + (vanishesInRange(shift, size, point) ? 0 : error);
          break;
        }
        case INPUT:
          value = point.inputs[operands[0]];
          error =
            operands[0] >= point.parameters || (Number.isInteger(value) && operands.length === 1)
              ? 0
              : UNIT * abs(value);
          if (Number.isNaN(value) && operands.length > 1) {
            value = v;
            error = dv;
          }
          break;
        case LESS:
        case AT_MOST:
          value = Number.isNaN(u + v) ? NaN : Number(code === LESS ? u < v : u <= v);
          error = Number(abs(u - v) < du + dv);
          break;
        case CHOICE:
        case BELOW:
        case ABOVE: {
          const chosen = code > CHOICE ? i : Number.isNaN(v) ? j : operands[v ? 0 : 2];
          values[at] = values[chosen];
          this.floors[at] = code === CHOICE && dv > 0 ? 0 : this.floors[chosen];
          // A condition in doubt may have chosen the wrong piece.
          errors[at] = code === CHOICE && dv > 0 ? Infinity : errors[chosen];
          continue;
        }
        default:
          value = (apply as (u: number) => number)(u);
          error = (du && (slope as Slope)(u, value) * du) + 2 * UNIT * abs(value);
          if (apply === Math.sign) error = 2 * Number(abs(u) < du);
          else if (abs(value) < TINY && u !== 0) error += TINY;
      }
      if (!(abs(value) <= HUGE && error <= HUGE)) {
        const isOutside =
          Number.isNaN(value) &&
          (code < 0 || code === POWER) &&
          abs(u) > du &&
          abs(abs(u) - 1) > du;
        const readsUndefined = code !== VARIABLE && code !== INPUT && Number.isNaN(du + dv);
        error = isOutside || readsUndefined ? NaN : Infinity;
        this.floors[at] = Math.min(this.floorOf(code, apply, i, j), HUGE) || 0;
      }
      values[at] = value;
      errors[at] = error;
    }
  }
}
