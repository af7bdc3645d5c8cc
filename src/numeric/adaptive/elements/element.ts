/**
 * What refinement and the check know of an element, whatever its kind. On it each unknown is a
 * Legendre series in t from -1 to 1, and the equations, as a first-order system, are collocated at
 * the m Gauss nodes.
 *
 * Gauss collocation does not damp a mode that is too fast for the element, so one unresolved layer
 * would show in every element. Here the values at the nodes also gain a multiple of P_(m-1). For
 * each fast mode that makes the method Radau's, in the direction in which the mode decays; for slow
 * modes it is nothing. So an error shows in the element that causes it.
 */
import type { Rule } from '../../../../generated/adaptive/rule.js';
import { LayerfitError } from '../../../../generator/errors.js';
import type { Effort, Solver } from '../../linear/sparse-solver.js';
import { rough } from '../../wording.js';
import { spacingAt } from '../problem/doubles.js';
import type { Equation } from '../problem/equation.js';
import type { BoundProblem } from '../problem/kernel.js';
import type { Curve, Curves, Mesh } from '../problem/piecewise-polynomial.js';

/** The two samples besides the nodes lie this far inside the ends, in radii, to stay off a jump. */
const EDGE_INSET = 1e-6;

/** A solution exp(root*t) of the frozen equations: how fast it dies away, and the size of its root. */
export interface Mode {
  readonly decay: number;
  readonly speed: number;
  /** The logarithm of the factor by which it must fall further, once it no longer shows in the values. */
  readonly spare: number;
}

export abstract class Element {
  readonly rule: Rule;
  /** The number of samples: the nodes, then one at the left end and one at the right. */
  readonly size: number;
  readonly offsets: Float64Array;
  /** The fields of `BoundProblem.sample`. */
  samples: Float64Array;
  /** Where the right sides start in `samples`. */
  sourceAt = 0;
  from = NaN;
  to = NaN;
  radius = NaN;
  /** True if it is most of an element that was just cut, so that a cut like the last would gain little. */
  isRemainder = false;
  /** At each end: how fast a mode can die away into the element, and the size of the largest root. */
  readonly decays = [NaN, NaN];
  readonly speeds = [NaN, NaN];
  /** The size of the largest root that the mesh must follow, whether the solution shows its mode or not. */
  wave = NaN;
  /** The side that lies on a singular end, or -1. */
  singularSide = -1;
  /** By equation, then by unknown: the largest total weight that its integrals give that unknown. */
  integralWeights: Float64Array | undefined;

  constructor(rule: Rule, offsets: Float64Array, samples: Float64Array) {
    this.rule = rule;
    this.size = rule.points + 2;
    this.offsets = offsets;
    this.samples = samples;
  }

  /** Samples the equations on [from, to]. */
  place(equation: Equation, from: number, to: number): void {
    const { offsets, size } = this;
    const { points, nodes } = this.rule;
    const { entries, orders, singularEnds } = equation.problem;
    const radius = (to - from) / 2;
    this.from = from;
    this.to = to;
    this.radius = radius;
    this.singularSide = singularEnds ? [from, to].findIndex((x) => singularEnds.includes(x)) : -1;
    this.sourceAt = entries.length * size;
    const length = this.sourceAt + orders.length * size;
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

  /** After `place`: finds the modes, and does the work that needs no other element. */
  abstract prepare(problem: BoundProblem): void;

  /** About the error of a curve here, where this is its element k. */
  abstract tailOf(curve: Curve, k: number): number;

  /** The height of a layer at one end that the curve's own coefficients do not show. */
  abstract hiddenLayerOf(curve: Curve, k: number, side: number): number;

  /** The modes that make layers at one end. */
  abstract layerModes(side: number): Mode[];

  /**
   * A layer may be too low to matter to the values, and still carry all of a derivative. This is the
   * share of its height down to which it must be followed, for derivatives good to `ratio`; or 1.
   * An element that follows every fast mode anyway has none.
   */
  slopeLayerShare?(curve: Curve, k: number, ratio: number): number;

  /** Adds cuts where a fast root falls so steeply, next to a turning point, that the nodes miss it. */
  abstract cutSteepRoots(cuts: number[]): void;
}

/** The collocation equations on a mesh, before they are factorised. */
export interface Collocation<Kind extends Element = Element> {
  readonly equation: Equation;
  readonly rule: Rule;
  readonly mesh: Mesh;
  readonly elements: readonly Kind[];
  /**
   * The right side: by element, by equation and by node; then of each condition. Another right side
   * may go on with the drop of each derivative at each inner mesh point.
   */
  readonly source: Float64Array;
  readonly effort: Effort;
}

export interface ElementKind<Kind extends Element = Element> {
  take(rule: Rule): Kind;
  release(element: Kind): void;
  /** Its results are the coefficients of each unknown's curve in turn. Moves histories to the right side. */
  factorise(collocation: Collocation<Kind>): Solver;
  /** What curves leave of each equation, if the solver does not refine its own results. */
  residualOf?(collocation: Collocation<Kind>, curves: Curves): Float64Array | undefined;
}
