/**
 * The sparse matrix of the general element. An unknown of order d has m + 2d columns on each element:
 *
 * - the m + 1 Legendre coefficients of its value;
 * - the multiples of P_m in its collocated derivatives 1 to d - 1, which the nodes cannot see;
 * - the multiples of P_(m-1) that the damping gives to its derivatives 0 to d - 1 at the nodes.
 *
 * The rows sweep along the mesh, so that their elimination does too. The conditions come last.
 */
import type { PivotGuide } from '../../../linear/row-elimination.js';
import { RowSum, SparseRows } from '../../../linear/sparse-rows.js';
import { placeOf } from '../../problem/equation.js';
import { Quadrature } from '../../problem/quadrature.js';
import { heldWithin, historyAt, jumpBeyond } from '../../problem/histories.js';
import type { BoundProblem, Integral, Term } from '../../problem/kernel.js';
import { endAt, locate, positionIn } from '../../problem/piecewise-polynomial.js';
import type { Collocation } from '../element.js';
import { basesOf, basisFor, weightedBasis, type Basis } from './basis.js';
import type { GeneralElement } from './element.js';
import { slotsOf } from './modes.js';
import { blocksOf, type Blocks } from './subsystems.js';

// A remote term that reads further away than this many elements is a far link.
const NEARBY = 1;

export class Assembly implements PivotGuide {
  readonly matrix = new SparseRows();
  /** The rest of each row: what its remote terms read of elements that are not nearby. */
  readonly far: SparseRows | undefined;
  /** For each row, its place in a right side, or -1 if that is always 0. */
  readonly places: number[] = [];
  /** By row: what the problem's own right side has beyond its `source`. */
  readonly constants = new Map<number, number>();
  readonly typical: Float64Array;
  readonly columnBlocks: Int32Array;
  readonly rowBlocks: number[] = [];
  private readonly blocks: Blocks;
  private readonly collocation: Collocation<GeneralElement>;
  private readonly problem: BoundProblem;
  private readonly slots: readonly number[];
  private readonly points: number;
  private readonly bases: readonly Basis[];
  private readonly shiftedBasis: Basis;
  private readonly row: RowSum;
  private readonly farRow: RowSum;
  private readonly quadratures = new Map<Term, Quadrature>();

  constructor(collocation: Collocation<GeneralElement>) {
    const { equation, rule, elements, mesh } = collocation;
    this.collocation = collocation;
    this.problem = equation.problem;
    this.slots = slotsOf(this.problem);
    this.points = rule.points;
    this.bases = basesOf(rule);
    this.shiftedBasis = basisFor(rule.points, 0);
    this.typical = new Float64Array(this.columnOf(elements.length, 0));
    this.columnBlocks = new Int32Array(this.typical.length);
    this.blocks = blocksOf(this.problem);
    this.row = new RowSum(this.typical.length);
    const { remote } = this.problem;
    this.far = remote.length > 0 ? new SparseRows() : undefined;
    this.farRow = this.far ? new RowSum(this.typical.length) : this.row;
    for (const term of remote)
      if (term.integral)
        this.quadratures.set(
          term,
          new Quadrature(this.problem, term.integral, rule, mesh, equation.iterate),
        );
  }

  /** The first column of an unknown on element k. */
  columnOf(k: number, unknown: number): number {
    const { slots, points } = this;
    const n = slots.length - 1;
    return (k * n + unknown) * points + 2 * (k * slots[n] + slots[unknown]);
  }

  private endRow(place: number, block: number): void {
    this.rowBlocks.push(block);
    this.row.moveTo(this.matrix);
    if (this.far) this.farRow.moveTo(this.far);
    this.places.push(place);
  }

  /**
   * Adds a derivative of an unknown on element k. The equations read it as it is at the nodes.
   * Continuity and the conditions read the state, which has one more multiple of P_m and of P_(m-1).
   */
  private add(
    k: number,
    { unknown, order }: Pick<Term, 'unknown' | 'order'>,
    basis: Basis,
    coefficient: number,
    isState: boolean,
    row = this.row,
  ): void {
    if (coefficient === 0) return;
    const m = this.points;
    const { radius, damping } = this.collocation.elements[k];
    const first = this.columnOf(k, unknown);
    const highest = this.problem.orders[unknown];
    const gains = first + m + highest;
    let weight = coefficient;
    for (let d = 0; d < order; d++) weight /= radius;
    const table = basis[order];
    for (let j = order; j <= m; j++) row.add(first + j, weight * table[j]);
    for (let d = 1; d < Math.min(order + Number(isState), highest); d++) {
      row.add(first + m + d, weight * basis[order - d][m]);
      if (damping) row.add(gains + d, -weight * basis[order - d][m - 1]);
    }
    if (damping && order === 0 && !isState) row.add(gains, weight * table[m - 1]);
  }

  /** The row that takes what element k reads of another. Constant shifts are all eliminated. */
  private rowFor({ by }: Term, k: number, target: number): RowSum {
    return by === Infinity && Math.abs(target - k) > NEARBY ? this.farRow : this.row;
  }

  /** Adds a shifted or deviating term at a node of element k, or gives its known value. */
  private addShifted(k: number, i: number, term: Term, coefficient: number): number {
    const { mesh, elements } = this.collocation;
    const place = placeOf(term, elements[k].from, elements[k].offsets[i]);
    const known = historyAt(this.problem, term, ...place);
    if (known !== undefined) return coefficient * known;
    const [base, offset] = heldWithin(this.problem, ...place);
    const target = locate(mesh, base, offset);
    basisFor(this.points, positionIn(mesh, target, base, offset), term.order, this.shiftedBasis);
    this.add(target, term, this.shiftedBasis, coefficient, false, this.rowFor(term, k, target));
    return 0;
  }

  /** Adds an integral at a node of element k, and gives its known part. `totals` gets its weight on each unknown. */
  private addIntegral(
    k: number,
    i: number,
    term: Term,
    coefficient: number,
    totals: Float64Array,
  ): number {
    const { elements, rule } = this.collocation;
    const { reads } = term.integral as Integral;
    const quadrature = this.quadratures.get(term) as Quadrature;
    const known = quadrature.run(
      elements[k].from,
      elements[k].offsets[i],
      (r, target, weights, positions) => {
        const basis = weightedBasis(this.shiftedBasis, rule, reads[r].order, weights, positions);
        this.add(target, reads[r], basis, coefficient, false, this.rowFor(term, k, target));
        if (reads[r].order === 0) totals[reads[r].unknown] += Math.abs(coefficient * basis[0][0]);
      },
    );
    return coefficient * known;
  }

  private collocate(k: number): void {
    const { entries, terms, rows } = this.problem;
    const { points, bases } = this;
    const { source, elements } = this.collocation;
    const { samples, size } = elements[k];
    const n = rows.length - 1;
    const largest = this.quadratures.size > 0 ? new Float64Array(n * n) : undefined;
    const totals = new Float64Array(largest ? n : 0);
    elements[k].integralWeights = largest;
    for (let equation = 0, place = k * n * points; equation < n; equation++)
      for (let i = 0; i < points; i++, place++) {
        for (let field = rows[equation]; field < rows[equation + 1]; field++) {
          const term = terms[entries[field].term];
          const coefficient = samples[field * size + i];
          if (term.by === 0) this.add(k, term, bases[i], coefficient, false);
          else if (!term.integral) source[place] -= this.addShifted(k, i, term, coefficient);
          else if (coefficient !== 0)
            source[place] -= this.addIntegral(k, i, term, coefficient, totals);
        }
        for (let j = 0; largest && j < n; totals[j++] = 0)
          largest[equation * n + j] = Math.max(largest[equation * n + j], totals[j]);
        this.endRow(place, this.blocks.ofUnknown[equation]);
      }
  }

  /** The multiples of P_(m-1) are the damping matrix times those of P_m. */
  private damp(k: number): void {
    const { orders } = this.problem;
    const { damping } = this.collocation.elements[k];
    const tops = orders.flatMap((order, j) =>
      Array.from({ length: order }, (_, d) => this.columnOf(k, j) + this.points + d),
    );
    orders.forEach((order, j) => {
      for (let slot = this.slots[j]; slot < this.slots[j + 1]; slot++) {
        this.row.add(tops[slot] + order, 1);
        for (let other = 0; damping && other < tops.length; other++)
          this.row.add(tops[other], -damping[slot * tops.length + other]);
        this.endRow(-1, this.blocks.ofUnknown[j]);
      }
    });
  }

  private weigh(k: number): void {
    const { typical, points: m } = this;
    const { scales, rates } = this.collocation.elements[k];
    this.problem.orders.forEach((order, j) => {
      const first = this.columnOf(k, j);
      this.columnBlocks.fill(this.blocks.ofUnknown[j], first, first + m + 2 * order);
      let size = scales[j];
      for (let p = 0; p < order - 1; size *= Math.min(1, rates[j][p++])) typical[first + p] = size;
      typical.fill(size, first + order - 1, first + m + order);
      typical.fill(size / 2, first + m + order, first + m + 2 * order);
    });
  }

  /** Each derivative of the state is continuous at mesh point k. */
  private join(k: number, first: number): void {
    const { orders, shifts } = this.problem;
    const [left, right] = this.bases.slice(this.points);
    const beyond = jumpBeyond(this.problem, shifts, this.collocation.mesh[k]);
    const saltation = this.collocation.equation.saltations?.get(this.collocation.mesh[k]);
    orders.forEach((highest, unknown) => {
      for (let order = 0; order < highest; order++) {
        this.add(k - 1, { unknown, order }, right, 1, true);
        this.add(k, { unknown, order }, left, -1, true);
        // The last one must meet at the jump itself, so it is carried there along its own slope.
        if (order === highest - 1) {
          this.add(k - 1, { unknown, order: highest }, right, beyond, false);
          this.add(k, { unknown, order: highest }, left, -beyond, false);
        }
        const jump = saltation?.jumps.find((one) => one.unknown === unknown && one.order === order);
        if (saltation && jump) {
          for (const part of saltation.gradient)
            this.add(k - 1, part, right, -jump.weight * part.weight, true);
          this.constants.set(this.places.length, -jump.weight * saltation.level);
        }
        this.endRow(first + this.slots[unknown] + order, this.blocks.ofUnknown[unknown]);
      }
    });
  }

  /** Writes all the rows, and moves the known shifted values to the right side. False past `mostEntries`. */
  assemble(mostEntries: number): boolean {
    const { equation, elements, mesh, source } = this.collocation;
    const { conditions } = this.problem;
    const first = source.length - conditions.length;
    for (let k = 0; k < elements.length; k++) {
      this.weigh(k);
      this.collocate(k);
      this.damp(k);
      if (k > 0) this.join(k, first + k * conditions.length);
      if (this.matrix.count + (this.far?.count ?? 0) > mostEntries) return false;
    }
    conditions.forEach(({ readings }, c) => {
      readings.forEach((reading, r) => {
        const [k, end] = endAt(mesh, reading.x);
        const basis = this.bases[this.points + (end + 1) / 2];
        const { unknown, order, beyond = 0 } = reading;
        const weight = equation.conditions[c][r];
        if (reading.isTail)
          return this.row.add(this.columnOf(k, unknown) + this.points + order, weight);
        this.add(k, reading, basis, weight, true);
        this.add(k, { unknown, order: order + 1 }, basis, weight * beyond, false);
      });
      this.endRow(first + c, this.blocks.ofCondition[c]);
    });
    return true;
  }
}
