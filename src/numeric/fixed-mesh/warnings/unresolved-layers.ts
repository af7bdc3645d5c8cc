/** Layers that the mesh does not resolve, where they do harm that can be measured. */
import type { Coefficient } from '../../equation.js';
import { rough, shareOfSize } from '../../wording.js';
import { intervalAt } from '../mesh/interval-search.js';
import type { Flank } from '../mesh/layers.js';
import { decayRate } from '../mesh/modes.js';
import { ACCOUNTS_FOR, fineNear, LARGE_ERROR, type Cause, type Solve } from './method.js';
import { errorAt, shareOf, type Measurement } from './nodal-error.js';
import { correctionShare, LARGE_CORRECTION } from './row-faults.js';
import { responseOf, rowResponse } from './step-response.js';

/** The error from which a layer is named if the row is not fitted to it, as a share of the size. */
const NOTICEABLE = 4e-3;
/** Over this many widths a fitted row is right to rounding, and any other is far off. */
const [TELLING_STEP, EXACT] = [3, 1e-8];
/** A mode that keeps this share over a step spreads through the mesh, and may be magnified there. */
const UNDAMPED = 0.5;
/** In widths: two layers this close are one. */
const NEARBY = 4;

/** One side of a layer, as a method meets it. Errors are shares of the solution's size. */
export class Encounter {
  readonly flank: Flank;
  /** The largest error at the nodes around it. */
  readonly nodalError: number = 0;
  private readonly solve: Solve;
  private readonly measured: Measurement;
  private readonly step: number;
  private readonly room: number;

  constructor(solve: Solve, measured: Measurement, flank: Flank) {
    const { x, direction, width } = flank;
    const cell = intervalAt(solve.x, x + (direction * width) / 2);
    this.flank = flank;
    this.solve = solve;
    this.measured = measured;
    this.step = solve.x[cell + 1] - solve.x[cell];
    this.room = direction > 0 ? solve.equation.to - x : x - solve.equation.from;
    for (let i = Math.max(0, cell - 2); i < Math.min(solve.x.length, cell + 4); i++) {
      const error = errorAt(solve, measured.reference, i);
      this.nodalError = Math.max(this.nodalError, error && error / measured.size);
    }
  }

  private pointAt(distance: number): number {
    return this.flank.x + this.flank.direction * Math.min(distance, this.room / 2);
  }

  /** Without the straight part that the layer stands on. */
  private height(): number {
    const { reference, size } = this.measured;
    const depth = Math.min(3 * this.flank.width, this.room / 4);
    const at = (k: number): number => reference.at(this.pointAt(k * depth));
    return size && Math.abs(at(0) - 2 * at(1) + at(2)) / size;
  }

  /** How far the method's decay over one step is from the true one. */
  private miss(step: number): number {
    const { equation } = this.solve;
    const { direction } = this.flank;
    const [h, node] = [Math.min(step, this.room / 2), this.pointAt(step)];
    const exact = Math.exp(-h * decayRate(equation, node, direction));
    return Math.abs(responseOf(this.solve).decay(node, direction, h) - exact);
  }

  /** The same for the constant coefficients a and b. */
  private frozenMiss(a: number, b: number, step?: number): number {
    const { equation, method } = this.solve;
    const { direction } = this.flank;
    const rate = decayRate({ ...equation, a: () => a, b: () => b }, NaN, direction);
    const h = step ?? TELLING_STEP / rate;
    const fine = fineNear(this.solve, this.pointAt(this.step));
    const row = method.frozenRow?.(equation.eps, a, b, h, fine);
    if (!row) return Infinity;
    return Math.abs(rowResponse(() => row).decay(NaN, direction, h) - Math.exp(-h * rate));
  }

  /** The coefficients in the layer, and which of them makes it. */
  private terms(): { a: number; b: number; isConvective: boolean } {
    const { equation } = this.solve;
    const x = this.pointAt(this.flank.width);
    const [a, b] = [equation.a(x), equation.b(x)];
    const isConvective = this.flank.direction * a > 2 * Math.sqrt(equation.eps * Math.abs(b));
    return { a, b, isConvective };
  }

  /** True if the row is exact on the layer that the leading term makes alone. */
  private isFitted(): boolean {
    const { a, b, isConvective } = this.terms();
    return (isConvective ? this.frozenMiss(a, 0) : this.frozenMiss(0, b)) < EXACT;
  }

  /** Where b or f jumps, the mesh misplaces a reaction layer by up to a step. */
  private misplacement(step: number): number {
    const { b, f, from, to } = this.solve.equation;
    const { x, width } = this.flank;
    if (this.terms().isConvective || x - width <= from || x + width >= to) return 0;
    const rise = (g: Coefficient, d: number): number => Math.abs(g(x + d) - g(x - d));
    const jumps = [b, f].some((g) => rise(g, width / 64) > rise(g, width) / 2);
    return jumps ? Math.min(1, step / (2 * width)) : 0;
  }

  /** The error that the layer should cause on a mesh this many times finer. */
  expectedError(finer: number): number {
    const step = this.step / finer;
    // The misses add up over one width, while the layer falls by a factor e.
    const gathered = this.miss(step) * Math.max(1, this.flank.width / (Math.E * step));
    return this.height() * (gathered + this.misplacement(step));
  }

  /** A layer-adapted mesh trades a longer step in the layer for steps everywhere else. */
  private isCoarse(finer: number): boolean {
    return this.step / finer > (this.solve.method.mesh === 'uniform' ? 1 : 2) * this.flank.width;
  }

  /** True if much of the measured error is at the nodes around the layer, and is the layer's doing. */
  private spoilsNodes(): boolean {
    if (!(this.nodalError > Math.max(NOTICEABLE, ACCOUNTS_FOR * shareOf(this.measured))))
      return false;
    const effect = this.flank.copied ? this.height() : this.expectedError(1);
    const isUndamped = this.miss(this.step) > UNDAMPED && effect > NOTICEABLE;
    return isUndamped || effect > ACCOUNTS_FOR * this.nodalError;
  }

  /** Found by taking away one thing at a time: the jump, the variation, the lesser term. */
  private fault(): string {
    const { a, b, isConvective } = this.terms();
    const miss = this.miss(this.step);
    if (this.misplacement(this.step) > miss) return 'the mesh misplaces the jump that makes it';
    if (!this.isFitted()) return 'the scheme is not fitted to it';
    if (!(this.frozenMiss(a, b, this.step) > Math.max(EXACT, miss / 2)))
      return 'the coefficients vary too much over a step for the fit to hold';
    const { name = 'y' } = this.solve;
    if (!isConvective) return `the term in ${name}' spoils the fit to it`;
    return correctionShare(this.solve, this.pointAt(this.step), this.step) > LARGE_CORRECTION
      ? 'corrections of size h^2*b/eps spoil the fit to it'
      : `the term in ${name} spoils the fit to it`;
  }

  cause(): Cause | undefined {
    const { solve, measured } = this;
    const { x, width, copied } = this.flank;
    // A fitted row is meant for steps longer than the layer, so it is blamed only for a large error.
    const isInRange = (): boolean => !copied && this.isFitted();
    if (!this.isCoarse(1) || (shareOf(measured) <= LARGE_ERROR && isInRange())) return undefined;
    // The coefficients say where a layer can be; the reference says whether there is one.
    const { layers } = measured.reference;
    if (!layers.some((layer) => Math.abs(layer.x - x) < NEARBY * Math.max(width, layer.width)))
      return undefined;
    const sizes = `${solve.name ? `of ${solve.name} ` : ''}at x = ${rough(x, 3)} (width ${rough(width, 3)}, step ${rough(this.step, 3)})`;
    if (this.spoilsNodes())
      return {
        text: copied
          ? `A shifted term makes a layer ${sizes} that is not resolved, and no fitting factor sees it.`
          : `The layer ${sizes} is not resolved, and ${this.fault()}.`,
        persists: (finer) =>
          this.isCoarse(finer) &&
          (copied || this.expectedError(finer) > (isInRange() ? LARGE_ERROR : NOTICEABLE)),
      };
    // The nodal values can be right just because none of them lies in the layer.
    if (isInRange() || !(this.height() > LARGE_ERROR)) return undefined;
    const inside = this.pointAt(width);
    const share = Math.abs(solve.at(inside) - measured.reference.at(inside)) / measured.size;
    if (!(share > Math.max(LARGE_ERROR, 2 * shareOf(measured)))) return undefined;
    return {
      text: `The layer ${sizes} is not resolved: between the nodes there, ${solve.name ?? 'y'} is off by ${shareOfSize(share, solve.name)}.`,
      persists: (finer) => this.isCoarse(finer),
    };
  }
}

/** The most harmful of the equation's own layers, and of the copies that shifts make. */
export const layerCauses = (encounters: readonly Encounter[]): Cause[] =>
  [false, true].flatMap((copied) => {
    const ofKind = encounters.filter(({ flank }) => flank.copied === copied);
    for (const encounter of ofKind.sort((p, q) => q.nodalError - p.nodalError)) {
      const cause = encounter.cause();
      if (cause) return cause;
    }
    return [];
  });
