/**
 * Puts right the samples of a kernel that doubles get wrong. A solver sees only the wrong values, so
 * no estimate of its own could tell. A running bound finds them, and more digits give their values.
 */
import { LayerfitError } from '../../generator/errors.js';
import { ExactValues } from '../../generator/language/digits/exact-values.js';
import type { Formula, Point } from '../../generator/language/digits/formula.js';
import { RunningBound } from '../../generator/language/digits/running-bound.js';
import type { Sampler, Watched } from '../numeric/adaptive/problem/kernel.js';
import { rough } from '../numeric/wording.js';

/** A bound under this share of a value is plain rounding. */
const PLAIN = 2 ** -41;
/** Newton's method needs its Jacobian to about this. */
const JACOBIAN = 1e-6;
/**
 * Against what competes with it, an error must be smaller than against its own field by these
 * factors: the other terms, the same field elsewhere, and either while repairs are cheap.
 */
const [BESIDE_TERMS, BESIDE_ITSELF, WHILE_CHEAP] = [1e-3, 0.1, 1e-25];
/**
 * A field may be 0 by an identity, which takes the most digits to show. After this many zeros and no
 * other value it gets few digits, and after this many none.
 */
const [LIKELY_ZERO, SURELY_ZERO] = [2, 2000];
const NEGLIGIBLE = 1e-280;
/** One over a root of an overflow is below this, and one over its logarithm is not. */
const FADED = 1e-30;
/** In the units of `ExactValues.spent`: some hundredths of a second, and about one. */
const [CHEAP, MOST] = [100_000, 4_000_000];

/** The work that one solve spends on repairs. While it is little, even harmless losses are put right. */
export class Budget {
  readonly tol: number;
  spent = 0;
  /** On values that turned out to have none, as when an iterate overflows. */
  wasted = 0;
  /** Set when it has run out. */
  failure?: LayerfitError;

  constructor(tol: number) {
    this.tol = tol;
  }
}

/** A field is the coefficient of an input in an equation, or else that equation's right side. */
export interface Role {
  readonly equation: number;
  readonly input?: number;
  /** Set for derivatives of the equation's own unknown. */
  readonly order?: number;
}

export interface Setting {
  readonly parameters: Float64Array;
  readonly from: number;
  readonly to: number;
  readonly budget: Budget;
  /** The `slip` of a point. */
  readonly slipAt: (x: number) => number;
}

export interface Shape {
  /** The words for it in a message. */
  readonly name: string;
  readonly roles: readonly Role[];
  /** The number of fields in the state. */
  readonly inputs: number;
  /** True if the fields are a tangent at the state. */
  readonly readsState: boolean;
}

const BOUNDS = new WeakMap<Formula, RunningBound>();

export function exactValues(formula: Formula, point: Point): ExactValues {
  let bound = BOUNDS.get(formula);
  if (!bound) BOUNDS.set(formula, (bound = new RunningBound(formula)));
  return new ExactValues(formula, point, bound);
}

/** Overwrites the fields that a `Sampler` has just written, where they are in doubt. */
export type Repair = (...given: Parameters<Sampler>) => void;

class Repairer {
  private readonly exact: ExactValues;
  private readonly shape: Shape;
  private readonly setting: Setting;
  private readonly point: Point;
  /** By field: a size that it has in this element, so that a zero of it is not taken for a loss. */
  private readonly typical: Float64Array;
  /** By field: its largest integral over an element so far. */
  private readonly masses: Float64Array;
  /** By equation: the total size of its terms. */
  private readonly totals: Float64Array;
  /** By field: how often it was worked out as 0, or -Infinity once it has had another value. */
  private readonly zeros: Float64Array;
  private readonly allowed: number[];
  /** The inputs that the fields read, unless they read the variable as well. */
  private readonly reads?: number[];
  /** The last state at which doubles gave no value. A level start is that state at every point. */
  private limit?: { inputs: Float64Array; values: number[] };

  constructor(formula: Formula, shape: Shape, setting: Setting, point: Point) {
    this.exact = exactValues(formula, point);
    [this.shape, this.setting, this.point] = [shape, setting, point];
    [this.typical, this.masses, this.totals, this.zeros] = [0, 1, 2, 3].map(
      () => new Float64Array(shape.roles.length),
    );
    if (formula.steps.every(([name]) => name !== 'variable' && name !== 'line'))
      this.reads = formula.steps.flatMap(([name, index]) => (name === 'input' ? index : []));
    this.allowed = shape.roles.map(() => 0);
  }

  private moveTo(i: number, count: number, offsets: Float64Array, state: Float64Array): void {
    const { point, shape } = this;
    point.offset = offsets[i];
    for (let k = 0; k < shape.inputs; k++)
      point.inputs[point.parameters + k] = state.length > 0 ? state[k * count + i] : 0;
    this.exact.rough.run(point);
  }

  /** The size that a field has for certain. */
  private sizeOf(field: number): number {
    const { formula, rough: bound } = this.exact;
    const at = formula.outputs[field];
    const size = Math.abs(bound.values[at]) - bound.errors[at];
    return size > 0 ? size : 0;
  }

  /** What an error in a field competes with, for an unknown that varies over the whole domain. */
  private backgroundOf(field: number): number {
    const { roles, readsState } = this.shape;
    const { point, setting } = this;
    const length = setting.to - setting.from;
    const { equation, input, order } = roles[field];
    if (input !== undefined && order === undefined) return 0;
    let [total, value] = [0, 0];
    roles.forEach((other, k) => {
      if (other.equation !== equation || other.order === undefined || other.order < (order ?? 0))
        return;
      total += this.sizeOf(k) / length ** (other.order - (order ?? 0));
      if (other.order === 0) value = Math.abs(point.inputs[point.parameters + (other.input ?? 0)]);
    });
    if (input !== undefined) return BESIDE_TERMS * total;
    return readsState
      ? BESIDE_TERMS * total * value
      : (BESIDE_ITSELF * this.masses[field]) / length;
  }

  /** True if some field at the point may be off by more than `margin` times what it is allowed. */
  private isInDoubt(margin: number): boolean {
    const { exact, point, totals, allowed, typical, zeros } = this;
    const { roles, readsState } = this.shape;
    const { budget } = this.setting;
    const isThrifty = budget.spent > CHEAP;
    const share = isThrifty ? Math.max(PLAIN, Math.min(budget.tol, 1e-6) / 100) : PLAIN;
    const factorOf = (input?: number): number =>
      input === undefined ? 1 : Math.abs(point.inputs[point.parameters + input]);
    if (readsState) {
      totals.fill(0);
      for (let field = 0; field < roles.length; field++)
        totals[roles[field].equation] += this.sizeOf(field) * factorOf(roles[field].input);
    }
    let isDoubted = false;
    for (let field = 0; field < roles.length; field++) {
      const { equation, input } = roles[field];
      const size = this.sizeOf(field) + typical[field];
      let most = share * size;
      if (readsState && input === undefined) most += share * totals[equation];
      else if (readsState)
        most += Math.min(
          JACOBIAN * size,
          (share * totals[equation]) / (factorOf(input) + NEGLIGIBLE),
        );
      const error = exact.rough.errors[exact.formula.outputs[field]];
      if (error > margin * most)
        most += share * (isThrifty ? 1 : WHILE_CHEAP) * this.backgroundOf(field);
      allowed[field] = most + NEGLIGIBLE;
      isDoubted ||=
        error > margin * allowed[field] && !(error < Infinity && zeros[field] > SURELY_ZERO);
      if (zeros[field] > LIKELY_ZERO && error < Infinity) allowed[field] += Number.EPSILON * error;
    }
    return isDoubted;
  }

  /** The kernel groups its products in another way, so it may overflow where the bound does not. */
  private disagrees(out: Float64Array, count: number, i: number): boolean {
    const { formula, rough: bound } = this.exact;
    return formula.outputs.some((at, field) => {
      const margin = 1e-3 * Math.abs(bound.values[at]) + bound.errors[at] + this.allowed[field];
      return margin < Infinity && !(Math.abs(out[field * count + i] - bound.values[at]) <= margin);
    });
  }

  private tooMany(isFinite: boolean): LayerfitError {
    const { formula, rough: bound } = this.exact;
    const isZeroByZero = formula.steps.some(
      ([name, u, v]) => name === '/' && bound.values[u] === 0 && bound.values[v] === 0,
    );
    const [fault, cure] = isFinite
      ? ['loses its digits to cancellation', 'Write it without a difference of nearly equal terms']
      : isZeroByZero
        ? ['is 0/0', 'Give its limit there with piecewise, or give a guess that avoids it']
        : ['overflows inside', 'Write it without a quotient of huge terms'];
    return new LayerfitError(
      'ill-conditioned',
      `near ${rough(this.point.base + this.point.offset, 6)} ${this.shape.name} ${fault}, at too many points to work them all out in more digits. ${cure}`,
    );
  }

  /** Where even big floats overflow, the doubles stand only if what they may have lost is negligible. */
  private checkBounded(values: readonly number[]): void {
    const { formula, rough: bound } = this.exact;
    const isLost = (at: number, field: number): boolean =>
      Number.isNaN(values[field]) &&
      bound.errors[at] < Infinity &&
      bound.errors[at] > Math.max(this.allowed[field], FADED);
    if (
      this.shape.readsState ||
      bound.values.every(Number.isFinite) ||
      !formula.outputs.some(isLost)
    )
      return;
    throw new LayerfitError(
      'ill-conditioned',
      `near ${rough(this.point.base + this.point.offset, 6)} ${this.shape.name} overflows inside, by too much to work it out in more digits. Write it without huge terms`,
    );
  }

  /** False if a field has no value at the point, so that the rest of the element is of no use. */
  private rewrite(out: Float64Array, count: number, i: number): boolean {
    const { exact, point, allowed } = this;
    const { budget } = this.setting;
    const { outputs } = exact.formula;
    const isFinite = outputs.every((_, field) => Number.isFinite(out[field * count + i]));
    if (!isFinite && budget.wasted > 2 * CHEAP) return false;
    const { limit, reads } = this;
    if (!isFinite && limit && reads?.every((k) => limit.inputs[k] === point.inputs[k])) {
      limit.values.forEach((value, field) => (out[field * count + i] = value));
      return true;
    }
    if (budget.spent > MOST) throw (budget.failure ??= this.tooMany(isFinite));
    const before = exact.spent;
    point.slip = this.setting.slipAt(point.base + point.offset);
    const values = exact.exact(
      [...outputs.keys()],
      allowed.map((most) => most / 1000),
    );
    const hasValues = values.every(Number.isFinite);
    if (!isFinite && hasValues && reads) this.limit = { inputs: point.inputs.slice(), values };
    if (isFinite && !hasValues) this.checkBounded(values);
    budget[hasValues || isFinite ? 'spent' : 'wasted'] += exact.spent - before;
    for (let field = 0; hasValues && field < values.length; field++) {
      out[field * count + i] = values[field];
      this.zeros[field] += values[field] === 0 ? 1 : -Infinity;
    }
    return hasValues || isFinite;
  }

  /** Losses come in stretches, so the middle of an element and its two ends tell if it has any. */
  repair(isSure: boolean, ...[out, count, base, offsets, state]: Parameters<Sampler>): void {
    const { typical, masses } = this;
    this.point.base = base;
    const middle = (count - 1) >> 1;
    this.moveTo(middle, count, offsets, state);
    const width = Math.abs(offsets[count - 1] - offsets[0]);
    for (let field = 0; field < typical.length; field++) {
      typical[field] = this.sizeOf(field);
      if (typical[field] > 0) this.zeros[field] = -Infinity;
      masses[field] = Math.max(masses[field], typical[field] * width);
    }
    let isDoubted = isSure || this.isInDoubt(1 / 4) || this.disagrees(out, count, middle);
    for (let i = Math.max(1, count - 2); i < count && !isDoubted; i++) {
      this.moveTo(i, count, offsets, state);
      isDoubted = this.isInDoubt(1 / 4) || this.disagrees(out, count, i);
    }
    for (let i = 0; i < count && isDoubted; i++) {
      this.moveTo(i, count, offsets, state);
      if ((this.isInDoubt(1) || this.disagrees(out, count, i)) && !this.rewrite(out, count, i))
        return;
    }
  }
}

/** Undefined if, at these parameter values, nothing can go wrong. */
export function repairOf(watched: Watched, shape: Shape, setting: Setting): Repair | undefined {
  const { parameters, from, to } = setting;
  const inputs = new Float64Array(parameters.length + shape.inputs);
  inputs.set(parameters);
  const slack = 1e-6 * Math.max(Math.abs(from), Math.abs(to));
  const point: Point = {
    base: from,
    offset: 0,
    inputs,
    parameters: parameters.length,
    range: [from - slack, to + slack],
  };
  const { rough: bound } = exactValues(watched.constants, point);
  bound.run(point);
  const mayCancel =
    watched.mayCancel ||
    watched.constants.outputs.some(
      (at) =>
        !(
          bound.errors[at] <= (PLAIN / 16) * Math.abs(bound.values[at]) &&
          bound.errors[at] < Infinity
        ),
    );
  if (!mayCancel && !watched.mayFail) return undefined;
  let repairer: Repairer | undefined;
  return (out, count, base, offsets, state) => {
    let total = 0;
    for (let at = shape.roles.length * count - 1; at >= 0; at--) total += out[at];
    const hasFailed = !Number.isFinite(total);
    if (!hasFailed && !mayCancel) return;
    repairer ??= new Repairer(watched.fields, shape, setting, point);
    repairer.repair(hasFailed, out, count, base, offsets, state);
  };
}
