/** An element for any number of unknowns, each of its own order. */
import type { Rule } from '../../../../../generated/adaptive/rule.js';
import { balance } from '../../../linear/balancing.js';
import type { Complex } from '../../../linear/eigenvalues.js';
import { spacingAt } from '../../problem/doubles.js';
import type { BoundProblem } from '../../problem/kernel.js';
import type { Curve } from '../../problem/piecewise-polynomial.js';
import { Element, type Mode } from '../element.js';
import { dampingOf, frozenAt, type Frozen } from './modes.js';

// A root may fall by this factor across an element; the scalar element allows about as much.
const STEEPEST_FALL = 200;
// exp(-40) is below rounding.
const FADED = 40;

const speedOf = (roots: readonly Complex[]): number =>
  Math.max(...roots.map(({ re, im }) => Math.hypot(re, im)));

export class GeneralElement extends Element {
  /** See `dampingOf`. */
  damping: Float64Array | undefined;
  /** By unknown: its likely size beside the others, and the rates of its own modes. */
  scales: Float64Array = new Float64Array(0);
  rates: Frozen['rates'] = [];
  private highestOrder = 0;
  /** At the left end, the right end and the middle. */
  private roots: (readonly Complex[])[] = [];

  constructor(rule: Rule) {
    super(rule, new Float64Array(rule.points + 2), new Float64Array(0));
  }

  prepare(problem: BoundProblem): void {
    const { points } = this.rule;
    const middle = frozenAt(problem, this, points / 2);
    const frozen = (i: number): Frozen =>
      this.isAsInMiddle(i) ? middle : frozenAt(problem, this, i);
    this.roots = [frozen(points).roots, frozen(points + 1).roots, middle.roots];
    const isScaleFree = this.singularSide >= 0 && this.dropSingularRoots();
    this.rates = middle.rates;
    this.highestOrder = Math.max(...problem.orders);
    this.damping = dampingOf(middle, points);
    for (let side = 0; side < 2; side++) {
      const roots = this.roots[side];
      this.decays[side] = side === 0 ? -roots[0].re : roots[roots.length - 1].re;
      this.speeds[side] = speedOf(roots);
    }
    // A wave that dies out long before it crosses the domain can make no resonance.
    const slowest = (FADED * this.radius) / (problem.to - problem.from);
    const waves = this.roots
      .flat()
      .filter(({ re, im }) => Math.abs(re) < Math.min(Math.abs(im), slowest));
    this.wave = Math.max(0, ...waves.map(({ re, im }) => Math.hypot(re, im)));
    this.wave = isScaleFree ? 0 : Math.max(this.wave, this.growthOf(problem));
    this.weighUnknowns(problem);
  }

  /**
   * Towards a singular end the roots grow as one over the distance. Their modes are powers, which look
   * the same on any shorter element, so only a faster root makes a layer there. True if there is none.
   */
  private dropSingularRoots(): boolean {
    const { roots, singularSide: side, offsets, radius, rule } = this;
    const exponent = (speedOf(roots[side]) * offsets[rule.points]) / radius;
    const isScaleFree = speedOf(roots[2]) < 3 * exponent + 1;
    roots[side] = roots[2];
    if (isScaleFree) this.roots = roots.map((own) => own.map(() => ({ re: 0, im: 0 })));
    return isScaleFree;
  }

  /**
   * Conditions that lie wholly to one side fix as many modes from there. If the last of those grows on
   * its way here, its errors grow with it, so it must be followed.
   */
  private growthOf({ conditions }: BoundProblem): number {
    const count = (lies: (x: number) => boolean): number =>
      conditions.filter(({ readings }) => readings.every(({ x }) => lies(x))).length;
    const [left, right] = [count((x) => x <= this.from), count((x) => x >= this.to)];
    const middle = this.roots[2];
    return Math.max(middle[left - 1]?.re ?? 0, -(middle[middle.length - right]?.re ?? 0));
  }

  private isAsInMiddle(i: number): boolean {
    const { samples, size, sourceAt, rule } = this;
    for (let at = 0; at < sourceAt; at += size)
      if (samples[at + i] !== samples[at + rule.points / 2]) return false;
    return true;
  }

  /** Scales the unknowns so that no equation leans on another's unknown more than it must. */
  private weighUnknowns({ entries, terms, orders }: BoundProblem): void {
    const { samples, size, radius } = this;
    const n = orders.length;
    // The sample beside a singular end says nothing of the rest.
    const count = this.singularSide < 0 ? size : this.rule.points;
    const weights = new Float64Array(n * n);
    entries.forEach(({ equation, term }, field) => {
      if (terms[term].integral) return;
      let largest = 0;
      for (let at = field * size; at < field * size + count; at++)
        largest = Math.max(largest, Math.abs(samples[at]));
      weights[equation * n + terms[term].unknown] += largest / radius ** terms[term].order;
    });
    this.scales = balance(
      weights.map((weight, at) => weight / (weights[Math.floor(at / n) * (n + 1)] || 1)),
      n,
    );
  }

  /** The last coefficient, and as much of the one before as their decay leaves for the next. */
  tailOf(curve: Curve, k: number): number {
    const { degree } = curve;
    const decay = curve.mass(k, degree - 1, degree) / curve.mass(k, degree - 3, degree - 2);
    return (
      curve.mass(k, degree, degree) +
      curve.mass(k, degree - 1, degree - 1) * (decay < 1 ? decay : 1)
    );
  }

  /** `cutSteepRoots` keeps the damping near enough to the modes at the ends for each layer to show. */
  hiddenLayerOf(): number {
    return 0;
  }

  /**
   * What is left of a layer is far larger in a high derivative than in the values. In a wide element
   * the rounding of that would reach the slow modes, so the layer is followed until it is small there too.
   */
  layerModes(side: number): Mode[] {
    return this.roots[side]
      .map(({ re, im }) => {
        const speed = Math.hypot(re, im);
        const spare = Math.max(0, (this.highestOrder - 2) * Math.log(speed) - 10);
        return { decay: side === 0 ? -re : re, speed, spare };
      })
      .filter(({ decay }) => decay > this.rule.points / 2);
  }

  cutSteepRoots(cuts: number[]): void {
    const { from, to, radius, rule } = this;
    if (radius < 1e3 * spacingAt(Math.max(Math.abs(from), Math.abs(to)))) return;
    const [left, right, middle] = this.roots;
    for (let j = 0; j < middle.length; j++) {
      const parts = [left[j].re, middle[j].re, right[j].re];
      const fastest = parts.reduce((most, re) => (Math.abs(re) > Math.abs(most) ? re : most));
      if (Math.abs(fastest) < 8 * rule.points) continue;
      const isSlow = parts.map((re) => re / fastest < 1 / STEEPEST_FALL);
      if (!isSlow.includes(true)) continue;
      const shares = isSlow[1] ? [0.5, 1, 1.5] : isSlow[0] ? [0.02, 0.5] : [1.5, 1.98];
      cuts.push(...shares.map((share) => from + share * radius));
      return;
    }
  }
}
