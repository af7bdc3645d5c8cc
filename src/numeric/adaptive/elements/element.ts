/**
 * One element, on which y is a Legendre series in t from -1 to 1, and (y, y') is collocated at the
 * m Gauss nodes. The collocated y' differs from the derivative of y by a multiple of P_m, which
 * vanishes at the nodes; that multiple is the last of the m + 2 unknowns.
 *
 * Gauss collocation does not damp a mode that is too fast for the element, so one unresolved layer
 * would show in every element. Here the values at the nodes also gain a multiple of P_(m-1). For
 * each fast mode that makes the method Radau's, in the direction in which the mode decays; for slow
 * modes it is nothing. So an error shows in the element that causes it.
 */
import type { Rule } from '../../../../generated/adaptive/rule.js';
import { LayerfitError } from '../../../../generator/errors.js';
import { rough } from '../../wording.js';
import { spacingAt } from '../problem/doubles.js';
import type { Equation } from '../problem/equation.js';
import type { Shift } from '../problem/kernel.js';
import { SHORT_SHIFT } from '../problem/delay-modes.js';

/** The two samples besides the nodes lie this far inside the ends, in radii, to stay off a jump. */
const EDGE_INSET = 1e-6;

export class Element {
  readonly rule: Rule;
  /** The number of unknowns, and of samples: the nodes, then one at the left end and one at the right. */
  readonly size: number;
  readonly offsets: Float64Array;
  readonly matrix: Float64Array;
  readonly order: Int32Array;
  readonly nullSpace: Float64Array;
  samples: Float64Array;
  shifts: readonly Shift[] = [];
  from = NaN;
  to = NaN;
  radius = NaN;
  /** True if it is most of an element that was just cut, so that a cut like the last would gain little. */
  isRemainder = false;
  /** From the last `freeze`: the coefficients over that of y'', and the roots, all in terms of t. */
  convection = NaN;
  reaction = NaN;
  lowRoot = NaN;
  highRoot = NaN;
  frequency = NaN;
  /** At each end: how fast a mode can die away into the element, and the size of the largest root. */
  readonly decays = [NaN, NaN];
  readonly speeds = [NaN, NaN];
  /**
   * The size of the largest root that the mesh must follow, whether the solution shows its mode or
   * not: a wave's, or the slower of two that decay the same way, which one end drives backwards.
   */
  wave = NaN;
  /** Scales the last unknown to the size of y. */
  excessScale = NaN;
  /** What y and dy/dt gain of P_(m-1) at the nodes, for each unit of the last two unknowns. */
  valueByTop = NaN;
  valueByExcess = NaN;
  slopeByTop = NaN;
  slopeByExcess = NaN;

  constructor(rule: Rule) {
    this.rule = rule;
    this.size = rule.points + 2;
    // One buffer for all, since each costs more to make than an element does to solve.
    const { size } = this;
    const buffer = new ArrayBuffer(8 * size * (rule.points + 8));
    this.offsets = new Float64Array(buffer, 0, size);
    this.nullSpace = new Float64Array(buffer, 8 * size, 2 * size);
    this.samples = new Float64Array(buffer, 24 * size, 4 * size);
    this.order = new Int32Array(buffer, 56 * size, size);
    this.matrix = new Float64Array(buffer, 64 * size);
  }

  /** Where the right side starts in `samples`. */
  get sourceAt(): number {
    return (3 + this.shifts.length) * this.size;
  }

  /** Samples the equation on [from, to]. */
  place(equation: Equation, from: number, to: number): void {
    const { offsets, size } = this;
    const { points, nodes } = this.rule;
    const radius = (to - from) / 2;
    this.from = from;
    this.to = to;
    this.radius = radius;
    this.shifts = equation.problem.shifts;
    const length = this.sourceAt + size;
    if (this.samples.length < length) this.samples = new Float64Array(length);
    for (let i = 0; i < points; i++) offsets[i] = radius * (1 + nodes[i]);
    const inset = Math.max(EDGE_INSET * radius, 2 * spacingAt(Math.abs(from) + radius));
    offsets[points] = Math.min(inset, offsets[0] / 2);
    offsets[points + 1] = 2 * radius - offsets[points];
    const { samples } = this;
    equation.sample(samples, size, from, offsets);
    let total = 0;
    for (let i = 0; i < length; i++) total += samples[i];
    if (!Number.isFinite(total)) this.refuseSamples();
  }

  private refuseSamples(): never {
    const first = this.samples.findIndex((value) => !Number.isFinite(value));
    const x = this.from + this.offsets[Math.max(first, 0) % this.size];
    throw new LayerfitError('not-finite', `the equation is not finite at ${rough(x, 6)}`);
  }

  /** Finds the characteristic roots with the coefficients frozen at sample i. */
  freeze(i: number): void {
    const { samples, size, radius, shifts } = this;
    let convection = samples[size + i];
    let reaction = samples[2 * size + i];
    for (let k = 0; k < shifts.length; k++) {
      const { by, order } = shifts[k];
      if (Math.abs(by) > SHORT_SHIFT * radius) continue;
      const coefficient = samples[(3 + k) * size + i];
      convection += order === 1 ? coefficient : by * coefficient;
      if (order === 0) reaction += coefficient;
    }
    const scale = radius / samples[i];
    const half = (convection * scale) / 2;
    const product = reaction * scale * radius;
    const discriminant = half * half - product;
    const root = Math.sqrt(Math.abs(discriminant));
    this.convection = 2 * half;
    this.reaction = product;
    this.frequency = discriminant < 0 ? root : 0;
    const fast = discriminant < 0 ? -half : half < 0 ? root - half : -root - half;
    const slow = discriminant <= 0 ? fast : product / fast;
    this.lowRoot = Math.min(fast, slow);
    this.highRoot = Math.max(fast, slow);
  }

  /** Notes the modes at the ends, and leaves the element frozen at its middle. */
  private survey(): void {
    const { points } = this.rule;
    this.wave = 0;
    for (let side = 0; side < 3; side++) {
      this.freeze(side < 2 ? points + side : points / 2);
      const { lowRoot, highRoot, frequency } = this;
      if (frequency > 0) this.wave = Math.max(this.wave, Math.sqrt(this.reaction));
      if (side === 2) {
        this.wave = Math.max(this.wave, lowRoot, -highRoot);
        return;
      }
      const fastest = Math.max(-lowRoot, highRoot);
      this.decays[side] = side === 0 ? -lowRoot : highRoot;
      this.speeds[side] = frequency > 0 ? Math.sqrt(this.reaction) : fastest;
    }
  }

  /** Applies `damping` to the matrix of the frozen first-order system, through its two roots. */
  private chooseDamping(): void {
    const { points } = this.rule;
    const { lowRoot, highRoot } = this;
    const [low, high] = [damping(lowRoot / points), damping(highRoot / points)];
    const gap = highRoot - lowRoot;
    const linear = gap > 1e-3 ? (high - low) / gap : 0;
    const constant = -lowRoot < highRoot ? low - linear * lowRoot : high - linear * highRoot;
    const scale = 1 + Math.max(-lowRoot, highRoot) / points;
    this.excessScale = scale;
    this.valueByTop = constant;
    this.valueByExcess = linear * scale;
    this.slopeByTop = -linear * this.reaction;
    this.slopeByExcess = (constant - linear * this.convection) * scale;
  }

  /** Fills `matrix` with the collocation equations, less their shifted terms. */
  assemble(): void {
    const { rule, matrix, samples, size, radius } = this;
    const { points, values, slopes } = rule;
    rule.assemble(matrix, samples, radius);
    this.survey();
    this.chooseDamping();
    const top = points * points;
    const scale = 1 / (radius * radius);
    for (let i = 0; i < points; i++) {
      const diffusion = samples[i] * scale;
      const perValue = samples[2 * size + i] * values[top - points + i];
      const perSlope = diffusion * slopes[top - points + i];
      matrix[top + i] += this.valueByTop * perValue - this.slopeByTop * perSlope;
      matrix[top + points + i] =
        this.excessScale * diffusion * slopes[top + i] +
        this.valueByExcess * perValue -
        this.slopeByExcess * perSlope;
    }
  }

  /** Writes, for each unknown, its share in `value*y + slope*y' + curvature*y''` at an end, -1 or 1. */
  endRow(
    out: Float64Array,
    at: number,
    end: number,
    value: number,
    slope: number,
    curvature: number,
  ): void {
    const { points } = this.rule;
    const perSlope = (slope * end) / this.radius;
    const perCurvature = curvature / this.radius / this.radius;
    for (let j = 0, sign = 1; j <= points; j++, sign *= end) {
      const rise = 0.5 * j * (j + 1);
      out[at + j] = sign * (value + rise * (perSlope + 0.5 * (rise - 1) * perCurvature));
    }
    out[at + points] -= perSlope * this.slopeByTop;
    out[at + points + 1] = perSlope * (end * this.excessScale - this.slopeByExcess);
  }

  /** Writes y and the collocated y' at the left end, then at the right, for the unknowns at `at`. */
  ends(unknowns: Float64Array, at: number, out: Float64Array, to: number): void {
    const { points } = this.rule;
    const top = unknowns[at + points];
    const excess = unknowns[at + points + 1];
    let even = unknowns[at];
    let odd = 0;
    let evenSlope = -(this.slopeByTop * top + this.slopeByExcess * excess);
    let oddSlope = this.excessScale * excess;
    for (let j = points; j > 0; j -= 2) {
      even += unknowns[at + j];
      odd += unknowns[at + j - 1];
      evenSlope += 0.5 * j * (j + 1) * unknowns[at + j];
      oddSlope += 0.5 * j * (j - 1) * unknowns[at + j - 1];
    }
    const scale = 1 / this.radius;
    out[to] = even - odd;
    out[to + 1] = (oddSlope - evenSlope) * scale;
    out[to + 2] = even + odd;
    out[to + 3] = (oddSlope + evenSlope) * scale;
  }
}

/** From 1 for a mode that decays fast to the right, through a flat 0, to -1 for one that grows. */
function damping(root: number): number {
  const cube = root * root * root;
  return Math.abs(root) > 1e6 ? -Math.sign(root) : -cube / (Math.abs(cube) + 1);
}

// Making an element's arrays takes longer than solving on it, so this many are kept for reuse.
const SPARES_KEPT = 512;
const spares = new Map<Rule, Element[]>();

export const takeElement = (rule: Rule): Element => spares.get(rule)?.pop() ?? new Element(rule);

export function releaseElement(element: Element): void {
  const kept = spares.get(element.rule);
  if (!kept) spares.set(element.rule, [element]);
  else if (kept.length < SPARES_KEPT) kept.push(element);
}
