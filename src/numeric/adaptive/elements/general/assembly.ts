/**
 * The sparse matrix of the general element. An unknown of order d has m + 2d columns on each element:
 *
 * - the m + 1 Legendre coefficients of its value;
 * - the multiples of P_m in its collocated derivatives 1 to d - 1, which the nodes cannot see;
 * - the multiples of P_(m-1) that the damping gives to its derivatives 0 to d - 1 at the nodes.
 *
 * The rows sweep along the mesh, so that their elimination does too. The conditions come last.
 */
import type { Rule } from '../../../../../generated/adaptive/rule.js';
import type { PivotGuide } from '../../../linear/row-elimination.js';
import { RowSum, SparseRows } from '../../../linear/sparse-rows.js';
import { sumError } from '../../problem/doubles.js';
import { historyAt } from '../../problem/equation.js';
import { jumpBeyond } from '../../problem/history-checks.js';
import type { BoundProblem, Term } from '../../problem/kernel.js';
import { basisAt, HIGHEST_ORDER } from '../../problem/legendre.js';
import { endAt, locate, positionIn } from '../../problem/piecewise-polynomial.js';
import type { Collocation } from '../element.js';
import type { GeneralElement } from './element.js';
import { slotsOf } from './modes.js';
import { blocksOf, type Blocks } from './subsystems.js';

/** By order, the derivatives of the Legendre polynomials at one point. */
type Basis = readonly Float64Array[];

function basisFor(degree: number, t: number, highest = HIGHEST_ORDER, out?: Basis): Basis {
  const basis = out ?? Array.from({ length: highest + 1 }, () => new Float64Array(degree + 1));
  for (let order = 0; order <= highest; order++) basisAt(basis[order], degree, t, order);
  return basis;
}

const TABLES = new Map<Rule, Basis[]>();

/** At each node, then at the left end and at the right. */
function basesOf(rule: Rule): Basis[] {
  let bases = TABLES.get(rule);
  if (!bases)
    TABLES.set(rule, (bases = [...rule.nodes, -1, 1].map((t) => basisFor(rule.points, t))));
  return bases;
}

export class Assembly implements PivotGuide {
  readonly matrix = new SparseRows();
  /** For each row, its place in a right side, or -1 if that is always 0. */
  readonly places: number[] = [];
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

  constructor(collocation: Collocation<GeneralElement>) {
    const { equation, rule, elements } = collocation;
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
  ): void {
    if (coefficient === 0) return;
    const { row, points: m } = this;
    const { radius, damping } = this.collocation.elements[k];
    const first = this.columnOf(k, unknown);
    const gains = first + m + this.problem.orders[unknown];
    let weight = coefficient;
    for (let d = 0; d < order; d++) weight /= radius;
    const table = basis[order];
    for (let j = order; j <= m; j++) row.add(first + j, weight * table[j]);
    for (let d = 1; d < order + Number(isState); d++) {
      row.add(first + m + d, weight * basis[order - d][m]);
      if (damping) row.add(gains + d, -weight * basis[order - d][m - 1]);
    }
    if (damping && order === 0 && !isState) row.add(gains, weight * table[m - 1]);
  }

  /** Adds a shifted term at a node of element k, or gives its known value. */
  private addShifted(k: number, i: number, term: Term, coefficient: number): number {
    const { mesh, elements } = this.collocation;
    const { from, offsets } = elements[k];
    const [base, offset] = [from + term.by, sumError(from, term.by) + offsets[i]];
    const known = historyAt(this.problem, term, base, offset);
    if (known !== undefined) return coefficient * known;
    const target = locate(mesh, base, offset);
    basisFor(this.points, positionIn(mesh, target, base, offset), term.order, this.shiftedBasis);
    this.add(target, term, this.shiftedBasis, coefficient, false);
    return 0;
  }

  private collocate(k: number): void {
    const { entries, terms, rows } = this.problem;
    const { points, bases } = this;
    const { source, elements } = this.collocation;
    const { samples, size } = elements[k];
    for (
      let equation = 0, place = k * (rows.length - 1) * points;
      equation < rows.length - 1;
      equation++
    )
      for (let i = 0; i < points; i++, place++) {
        for (let field = rows[equation]; field < rows[equation + 1]; field++) {
          const term = terms[entries[field].term];
          const coefficient = samples[field * size + i];
          if (term.by === 0) this.add(k, term, bases[i], coefficient, false);
          else source[place] -= this.addShifted(k, i, term, coefficient);
        }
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
    orders.forEach((highest, unknown) => {
      for (let order = 0; order < highest; order++) {
        this.add(k - 1, { unknown, order }, right, 1, true);
        this.add(k, { unknown, order }, left, -1, true);
        // The last one must meet at the jump itself, so it is carried there along its own slope.
        if (order === highest - 1) {
          this.add(k - 1, { unknown, order: highest }, right, beyond, false);
          this.add(k, { unknown, order: highest }, left, -beyond, false);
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
      if (this.matrix.count > mostEntries) return false;
    }
    conditions.forEach(({ readings }, c) => {
      readings.forEach((reading, r) => {
        const [k, end] = endAt(mesh, reading.x);
        const basis = this.bases[this.points + (end + 1) / 2];
        const { unknown, order, beyond = 0 } = reading;
        const weight = equation.conditions[c][r];
        this.add(k, reading, basis, weight, true);
        this.add(k, { unknown, order: order + 1 }, basis, weight * beyond, false);
      });
      this.endRow(first + c, this.blocks.ofCondition[c]);
    });
    return true;
  }
}
