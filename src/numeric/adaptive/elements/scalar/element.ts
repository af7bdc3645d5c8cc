/**
 * The element for one equation of order 2, in closed form. The collocated y' differs from the
 * derivative of y by a multiple of P_m, which vanishes at the nodes; that multiple is the last of the
 * m + 2 unknowns.
 */
import type { Rule } from '../../../../../generated/adaptive/rule.js';
import { SHORT_SHIFT } from '../../problem/delay-modes.js';
import { spacingAt } from '../../problem/doubles.js';
import type { BoundProblem, Term } from '../../problem/kernel.js';
import type { Curve } from '../../problem/piecewise-polynomial.js';
import { Element, type Mode } from '../element.js';

export class ScalarElement extends Element {
  readonly matrix: Float64Array;
  readonly order: Int32Array;
  readonly nullSpace: Float64Array;
  shifts: readonly Term[] = [];
  /** From the last `freeze`: the coefficients over that of y'', and the roots, all in terms of t. */
  private convection = NaN;
  private reaction = NaN;
  private lowRoot = NaN;
  private highRoot = NaN;
  private frequency = NaN;
  /** Scales the last unknown to the size of y. */
  private excessScale = NaN;
  /** What y and dy/dt gain of P_(m-1) at the nodes, for each unit of the last two unknowns. */
  valueByTop = NaN;
  valueByExcess = NaN;
  private slopeByTop = NaN;
  private slopeByExcess = NaN;

  constructor(rule: Rule) {
    // One buffer for all, since each costs more to make than an element does to solve.
    const size = rule.points + 2;
    const buffer = new ArrayBuffer(8 * size * (rule.points + 8));
    super(rule, new Float64Array(buffer, 0, size), new Float64Array(buffer, 24 * size, 4 * size));
    this.nullSpace = new Float64Array(buffer, 8 * size, 2 * size);
    this.order = new Int32Array(buffer, 56 * size, size);
    this.matrix = new Float64Array(buffer, 64 * size);
  }

  prepare(problem: BoundProblem): void {
    this.assemble(problem);
    if (problem.shifts.length > 0) return;
    this.rule.factorise(this.matrix, this.order);
    this.rule.nullSpace(this.matrix, this.order, this.nullSpace);
  }

  /** Finds the characteristic roots with the coefficients frozen at sample i. */
  private freeze(i: number): void {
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

  /**
   * Notes the modes at the ends, and leaves the element frozen at its middle. The slower of two modes
   * that decay the same way is followed as a wave is, since one end drives it backwards.
   */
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
  assemble({ shifts }: BoundProblem): void {
    const { rule, matrix, samples, size, radius } = this;
    this.shifts = shifts;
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

  /** By how much the collocated dy/dt can differ from the derivative of y. */
  private slopeExcessOf({ coefficients, degree }: Curve, k: number): number {
    return Math.abs(coefficients[k * (degree + 2) + degree + 1]) * this.excessScale;
  }

  /**
   * Where the modes are slow that is the first coefficient left out, which the last unknown gives;
   * where they are fast it is as large as the last coefficient.
   */
  tailOf(curve: Curve, k: number): number {
    const { excessScale, speeds } = this;
    const { degree } = curve;
    const slowest = Math.min(degree * excessScale, degree + Math.min(speeds[0], speeds[1]));
    const top = curve.mass(k, degree, degree);
    return Math.min(1, excessScale - 0.9) * top + this.slopeExcessOf(curve, k) / slowest;
  }

  /**
   * It is the layer whose slope would make up the last unknown. The root at that end decides it: next
   * to a turning point it is far smaller there than at any node.
   */
  hiddenLayerOf(curve: Curve, k: number, side: number): number {
    return this.slopeExcessOf(curve, k) / (curve.degree + this.speeds[side]);
  }

  layerModes(side: number): Mode[] {
    this.freeze(this.rule.points + side);
    const decay = this.decays[side];
    return [{ decay, speed: this.frequency > 0 ? this.speeds[side] : decay, spare: 0 }];
  }

  override slopeLayerShare(curve: Curve, k: number, ratio: number): number {
    const mismatch = this.slopeExcessOf(curve, k);
    const allowed = ratio * (curve.mass(k, 1, curve.degree) + 1e-3 * curve.mass(k, 0, 0));
    return this.excessScale >= 3 && mismatch > allowed ? Math.max(allowed / mismatch, ratio) : 1;
  }

  /** Between the last node and the end, the solution then has terms in one over that root. */
  cutSteepRoots(cuts: number[]): void {
    const { from, to, rule, speeds, offsets, excessScale } = this;
    for (let side = 0; side < 2; side++) {
      if (speeds[side] > 0.1 * rule.points * (excessScale - 1)) continue;
      this.freeze(side * (rule.points - 1));
      const atNode = Math.max(-this.lowRoot, this.highRoot);
      if (
        atNode > 3 * speeds[side] + 10 * rule.points &&
        offsets[0] > 16 * spacingAt(side === 0 ? from : to)
      )
        cuts.push(side === 0 ? from + 2 * offsets[0] : to - 2 * offsets[0]);
    }
  }
}

/** From 1 for a mode that decays fast to the right, through a flat 0, to -1 for one that grows. */
function damping(root: number): number {
  const cube = root * root * root;
  return Math.abs(root) > 1e6 ? -Math.sign(root) : -cube / (Math.abs(cube) + 1);
}
