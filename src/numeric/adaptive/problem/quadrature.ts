/**
 * An integral term at one x, as weights on the unknowns. Gauss quadrature is used on each element, cut at
 * the kernel's landmarks, and halved until the nodes predict the kernel at both ends of each piece.
 */
import type { Rule } from '../../../../generated/adaptive/rule.js';
import { LayerfitError } from '../../../../generator/errors.js';
import { dot } from '../../linear/vectors.js';
import { rough } from '../../wording.js';
import { imageOf, type Point } from './arguments.js';
import { spacingAt, sumError } from './doubles.js';
import { heldWithin, historyAt } from './histories.js';
import type { BoundProblem, Integral } from './kernel.js';
import { interpolationWeights } from './legendre.js';
import { locate, positionIn, type Curves, type Mesh } from './piecewise-polynomial.js';

/** Takes the weights of one of the integral's `reads` at positions in element k; with none given, at its nodes. */
export type Visitor = (
  read: number,
  k: number,
  weights: Float64Array,
  positions?: Float64Array,
) => void;

// Quadrature has twice the degree of interpolation, so it squares this miss of a smooth kernel.
const PREDICTED = 1e-9;
// A piece whose miss is this part of the whole integral is as good as exact.
const NEGLIGIBLE = 1e-14;
// The ends of a piece are sampled this far inside, in radii, to stay off a jump.
const EDGE_INSET = 1e-7;
const [MOST_HALVINGS, MOST_PIECES] = [800, 20_000];

const distanceOf = (p: Point, q: Point): number => q[0] - p[0] + (q[1] - p[1]);

export class Quadrature {
  private readonly problem: BoundProblem;
  private readonly integral: Integral;
  private readonly rule: Rule;
  private readonly mesh: Mesh;
  private readonly about: Curves | undefined;
  /** The nodes, then a sample at each end. */
  private readonly size: number;
  private readonly edges: readonly Float64Array[];
  /** Of each sample, in radii from the start of a piece. */
  private readonly shares: Float64Array;
  private readonly offsets: Float64Array;
  private readonly gaps: Float64Array;
  private readonly fields: Float64Array;
  private readonly weights: Float64Array;
  private readonly positions: Float64Array;
  /** Of each whole element, what the integrand reads of `about`. */
  private readonly states: Float64Array[] = [];
  // Of the x in hand. By field, `masses` holds the integral of its size so far.
  private x: Point = [NaN, 0];
  private visit: Visitor = () => undefined;
  private readonly masses: Float64Array;
  private readonly valuesAtX: Float64Array;
  private readonly weightsAtX: Float64Array;
  private known = 0;
  private halvings = 0;

  /** A nonlinear integrand is linearised about `about`. */
  constructor(problem: BoundProblem, integral: Integral, rule: Rule, mesh: Mesh, about?: Curves) {
    const count = integral.reads.length;
    this.problem = problem;
    this.integral = integral;
    this.rule = rule;
    this.mesh = mesh;
    this.about = integral.isLinear ? undefined : about;
    this.size = rule.points + 2;
    this.edges = [EDGE_INSET - 1, 1 - EDGE_INSET].map((t) => {
      const weights = new Float64Array(rule.points);
      interpolationWeights(weights, rule, t);
      return weights;
    });
    this.shares = Float64Array.of(...rule.nodes.map((t) => 1 + t), EDGE_INSET, 2 - EDGE_INSET);
    [this.offsets, this.gaps] = [0, 1].map(() => new Float64Array(this.size));
    this.fields = new Float64Array((count + 1) * this.size);
    [this.weights, this.positions] = [0, 1].map(() => new Float64Array(rule.points));
    [this.masses, this.valuesAtX, this.weightsAtX] = [0, 1, 2].map(
      () => new Float64Array(count + 1),
    );
  }

  /** Visits the weights of the integral at `start + distance`, and gives the part of it that is known. */
  run(start: number, distance: number, visit: Visitor): number {
    // With no large offset left, a window as narrow as x - eps to x keeps its width.
    const [base, offset] = [start + distance, sumError(start, distance)];
    const { integral, mesh, about } = this;
    const x = (this.x = [base, offset]);
    this.visit = visit;
    this.known = this.halvings = 0;
    this.masses.fill(0);
    this.weightsAtX.fill(0);
    integral.reads.forEach(({ unknown, order, isAtX }, r) => {
      if (isAtX && about) this.valuesAtX[r] = about[unknown].at(base, offset, order);
    });
    const [from, to] = integral.limits.map((limit) => imageOf(limit, base, offset));
    const sign = Math.sign(distanceOf(from, to));
    const [low, high] = sign < 0 ? [to, from] : [from, to];
    const landmarks = sign
      ? (integral.landmarks?.(base + offset, low[0] + low[1], high[0] + high[1]) ?? [])
      : [];
    if (landmarks.length > 0 && distanceOf(low, x) > 0 && distanceOf(x, high) > 0) {
      this.stretch(low, x, landmarks, sign);
      this.stretch(x, high, landmarks, sign);
    } else if (sign !== 0) this.stretch(low, high, landmarks, sign);
    integral.reads.forEach(({ isAtX }, r) => {
      if (!isAtX) return;
      const k = locate(mesh, base, offset);
      visit(
        r,
        k,
        this.weightsAtX.subarray(r, r + 1),
        Float64Array.of(positionIn(mesh, k, base, offset)),
      );
    });
    return this.known;
  }

  /** The pieces are taken from the end nearer x, where a narrow kernel has its mass. */
  private stretch(low: Point, high: Point, landmarks: readonly number[], sign: number): void {
    const { mesh, x } = this;
    const inner: number[] = [];
    for (let j = locate(mesh, ...low); j < mesh.length && high[0] - mesh[j] + high[1] > 0; j++)
      if (low[0] - mesh[j] + low[1] < 0) inner.push(mesh[j]);
    for (const s of landmarks)
      if (Math.min(s - low[0] - low[1], high[0] - s + high[1]) > 4 * spacingAt(s)) inner.push(s);
    if (landmarks.length > 0) inner.sort((p, q) => p - q);
    const isBackward = Math.abs(distanceOf(high, x)) < Math.abs(distanceOf(low, x));
    for (let count = 0; count <= inner.length; count++) {
      const j = isBackward ? inner.length - count : count;
      const start: Point = j === 0 ? low : [inner[j - 1], 0];
      const end: Point = j === inner.length ? high : [inner[j], 0];
      const width = distanceOf(start, end);
      if (!(width > 0)) continue;
      const k = locate(mesh, start[0], start[1] + width / 2);
      const isWhole = start[0] - mesh[k] + start[1] === 0 && end[0] - mesh[k + 1] + end[1] === 0;
      const [origin, first] = isBackward ? [end, -width] : [start, 0];
      this.piece(k, origin, distanceOf(x, origin), first, width, sign, isWhole ? -1 : 0);
    }
  }

  private stateAt(base: number, kept: number): Float64Array {
    const { problem, integral, about, offsets, size } = this;
    if (!about) return offsets;
    const isKnown = kept in this.states;
    const state = isKnown ? this.states[kept] : new Float64Array(integral.reads.length * size);
    if (kept >= 0) this.states[kept] = state;
    integral.reads.forEach((read, r) => {
      if (read.isAtX) state.fill(this.valuesAtX[r], r * size, (r + 1) * size);
      else if (!isKnown)
        for (let i = 0; i < size; i++)
          state[r * size + i] =
            historyAt(problem, read, base, offsets[i]) ??
            about[read.unknown].at(...heldWithin(problem, base, offsets[i]), read.order);
    });
    return state;
  }

  /** The piece of this width that starts at the origin, where `first` is 0, or else ends there. `gap` is the origin less x. A whole element has the depth -1. */
  private piece(
    k: number,
    origin: Point,
    gap: number,
    first: number,
    width: number,
    sign: number,
    depth: number,
  ): void {
    const { offsets, gaps, size, x } = this;
    const [base, lost] = [origin[0] + origin[1], sumError(...origin)];
    const radius = width / 2;
    for (let i = 0; i < size; i++) {
      const distance = first + radius * this.shares[i];
      offsets[i] = lost + distance;
      gaps[i] = gap + distance;
    }
    const state = this.stateAt(base, depth < 0 ? k : -1);
    this.integral.sample(this.fields, size, base, offsets, state, x[0], x[1], gaps);
    if (this.isResolved(state, radius)) return this.accept(k, base, sign * radius, depth < 0);
    if (depth > MOST_HALVINGS || ++this.halvings > MOST_PIECES)
      throw this.unresolved(base + first, depth);
    // The half away from the origin gets one of its own, so that its points keep their digits.
    const way = first < 0 ? -1 : 1;
    const middle: Point = [base + way * radius, lost + sumError(base, way * radius)];
    const [half, deeper] = [Math.min(0, way * radius), Math.max(depth, 0) + 1];
    this.piece(k, origin, gap, half, radius, sign, deeper);
    this.piece(k, middle, gap + way * radius, half, radius, sign, deeper);
  }

  private unresolved(s: number, depth: number): LayerfitError {
    const place = `near ${rough(s, 6)}, in the equation at ${rough(this.x[0] + this.x[1], 6)}`;
    return depth > MOST_HALVINGS
      ? new LayerfitError(
          'not-finite',
          `an integral does not converge, or does so too slowly: its integrand is unbounded ${place}`,
        )
      : new LayerfitError(
          'mesh-limit',
          `an integrand oscillates too fast, or rounding makes it rough, ${place}`,
        );
  }

  private isResolved(state: Float64Array, radius: number): boolean {
    const { fields, size, rule, masses, edges, about } = this;
    const { points, weights } = rule;
    const last = masses.length - 1;
    // The right side may be what rounding leaves of the other terms.
    let terms = 0;
    let isResolved = true;
    for (let r = 0, at = 0; r <= last; r++, at += size) {
      let mass = r === last ? terms : 0;
      for (let i = 0; i < points; i++) mass += weights[i] * Math.abs(fields[at + i]);
      for (let i = 0; i < points && about && r < last; i++)
        terms += weights[i] * Math.abs(fields[at + i] * state[at + i]);
      if (mass === 0 && fields[at + points] === 0 && fields[at + points + 1] === 0) continue;
      if (!(mass < Infinity))
        throw new LayerfitError(
          'not-finite',
          `an integrand is not finite, in the equation at ${rough(this.x[0] + this.x[1], 6)}`,
        );
      const miss =
        Math.abs(fields[at + points] - dot(fields, at, edges[0], points)) +
        Math.abs(fields[at + points + 1] - dot(fields, at, edges[1], points));
      // What the nodes miss at an end lies in the gap before the first of them.
      const doubt = radius * this.shares[0] * miss;
      isResolved &&= miss <= PREDICTED * mass || doubt <= NEGLIGIBLE * masses[r];
      masses[r] = Math.max(masses[r], radius * mass);
    }
    return isResolved;
  }

  private accept(k: number, base: number, scale: number, isWhole: boolean): void {
    const { problem, fields, size, offsets, weights, positions, mesh, rule } = this;
    const { reads } = this.integral;
    const { points } = rule;
    this.known -= scale * dot(fields, reads.length * size, rule.weights, points);
    for (let i = 0; i < points && !isWhole; i++)
      positions[i] = Math.min(Math.max(positionIn(mesh, k, base, offsets[i]), -1), 1);
    for (let r = 0; r < reads.length; r++) {
      let total = 0;
      for (let i = 0; i < points; i++)
        total += Math.abs((weights[i] = scale * rule.weights[i] * fields[r * size + i]));
      if (total === 0) continue;
      if (reads[r].isAtX) for (let i = 0; i < points; i++) this.weightsAtX[r] += weights[i];
      else if (isWhole || historyAt(problem, reads[r], base, offsets[points / 2]) === undefined)
        this.visit(r, k, weights, isWhole ? undefined : positions);
      else
        for (let i = 0; i < points; i++)
          this.known += weights[i] * (historyAt(problem, reads[r], base, offsets[i]) ?? 0);
    }
  }
}
