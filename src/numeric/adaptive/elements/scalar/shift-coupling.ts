/** The system of an equation with shifts, where a node also reads the elements that it is shifted to. */
import { Store, type Rows } from '../../../linear/block-rows.js';
import { sparseSolver, type Solver } from '../../../linear/sparse-solver.js';
import { workArray } from '../../../linear/work-arrays.js';
import { sumError } from '../../problem/doubles.js';
import type { Equation } from '../../problem/equation.js';
import { historyAt, jumpBeyond } from '../../problem/histories.js';
import { basisAt } from '../../problem/legendre.js';
import { locate, positionIn, type Mesh } from '../../problem/piecewise-polynomial.js';
import type { Collocation } from '../element.js';
import type { ScalarElement } from './element.js';

function idsFrom(first: number, count: number): number[] {
  const ids: number[] = [];
  for (let i = 0; i < count; i++) ids.push(first + i);
  return ids;
}

const basis = new Float64Array(32);

class Assembly {
  readonly groups: Rows[] = [];
  private readonly equation: Equation;
  private readonly elements: readonly ScalarElement[];
  private readonly mesh: Mesh;
  private readonly store: Store;
  /** For each node of the element in hand, then each shifted term: the element read, or -1, and where. */
  private readonly targets: Int32Array;
  private readonly positions: Float64Array;

  constructor(equation: Equation, elements: readonly ScalarElement[], mesh: Mesh) {
    const [{ size, shifts }] = elements;
    this.equation = equation;
    this.elements = elements;
    this.mesh = mesh;
    this.store = new Store(elements.length * size * size * 2);
    this.targets = new Int32Array(size * shifts.length);
    this.positions = workArray(size * shifts.length);
  }

  private add(first: number, count: number, blocks: number[]): Rows {
    const rows = this.store.rows(idsFrom(first, count), blocks, this.elements[0].size);
    this.groups.push(rows);
    return rows;
  }

  /** Finds what element k's nodes read. What they read of a history goes to the right side. */
  private aim(k: number, source: Float64Array): void {
    const { mesh, targets, positions } = this;
    const { rule, size, samples, offsets, from, shifts } = this.elements[k];
    for (let term = 0; term < shifts.length; term++) {
      const { by } = shifts[term];
      const lost = sumError(from, by);
      for (let i = 0, at = term; i < rule.points; i++, at += shifts.length) {
        const offset = lost + offsets[i];
        const known = historyAt(this.equation.problem, shifts[term], from + by, offset);
        targets[at] = known === undefined ? locate(mesh, from + by, offset) : -1;
        if (known === undefined) positions[at] = positionIn(mesh, targets[at], from + by, offset);
        else source[k * rule.points + i] -= samples[(3 + term) * size + i] * known;
      }
    }
  }

  private fillRow({ entries, blocks }: Rows, row: number, element: ScalarElement, i: number): void {
    const { size, samples, matrix, shifts } = element;
    const { points } = element.rule;
    for (let j = 0; j < size; j++) entries[row + j] = matrix[j * points + i];
    for (let term = 0; term < shifts.length; term++) {
      const target = this.targets[i * shifts.length + term];
      if (target < 0) continue;
      const { order } = shifts[term];
      const other = this.elements[target];
      const at = row + size * blocks.indexOf(target);
      const weight = samples[(3 + term) * size + i] / (order === 0 ? 1 : other.radius);
      basisAt(basis, points, this.positions[i * shifts.length + term], order);
      for (let j = 0; j <= points; j++) entries[at + j] += weight * basis[j];
      if (order === 1) continue;
      // As at the element's own nodes, so that a shift of 0 changes nothing.
      entries[at + points] += weight * other.valueByTop * basis[points - 1];
      entries[at + points + 1] += weight * other.valueByExcess * basis[points - 1];
    }
  }

  /** The rows of element k's nodes, grouped by the elements that they read. */
  collocate(k: number, source: Float64Array): void {
    const { targets } = this;
    const element = this.elements[k];
    const { points } = element.rule;
    const terms = element.shifts.length;
    this.aim(k, source);
    for (let first = 0, last: number; first < points; first = last) {
      let at = (first + 1) * terms;
      while (at < points * terms && targets[at] === targets[at - terms]) at++;
      last = Math.floor(at / terms);
      const blocks = [k];
      for (let j = first * terms; j < (first + 1) * terms; j++)
        if (targets[j] >= 0 && !blocks.includes(targets[j])) blocks.push(targets[j]);
      const rows = this.add(k * points + first, last - first, blocks);
      for (let i = first; i < last; i++)
        this.fillRow(rows, rows.start + (i - first) * rows.stride, element, i);
    }
  }

  /** The two end conditions, then the continuity of y and y' at each inner mesh point. */
  join(): void {
    const { elements, equation } = this;
    const { rule, size } = elements[0];
    const first = elements.length * rule.points;
    const slopes = equation.problem.shifts.filter(({ order }) => order === 1);
    equation.conditions.forEach(([value, slope], side) => {
      const k = side * (elements.length - 1);
      const { entries, start } = this.add(first + side, 1, [k]);
      elements[k].endRow(entries, start, 2 * side - 1, value, slope, 0);
    });
    for (let k = 1; k < elements.length; k++) {
      const { entries, start, stride } = this.add(first + 2 * k, 2, [k - 1, k]);
      // The slopes must meet at the jump itself, so each is carried there along its own y''.
      const beyond = jumpBeyond(equation.problem, slopes, elements[k].from);
      elements[k - 1].endRow(entries, start, 1, 1, 0, 0);
      elements[k].endRow(entries, start + size, -1, -1, 0, 0);
      elements[k - 1].endRow(entries, start + stride, 1, 0, 1, beyond);
      elements[k].endRow(entries, start + stride + size, -1, 0, -1, -beyond);
    }
  }
}

export function coupledSolver(collocation: Collocation<ScalarElement>): Solver {
  const { equation, elements, mesh, source, effort } = collocation;
  const assembly = new Assembly(equation, elements, mesh);
  const { size } = elements[0];
  const { from, to } = equation.problem;
  const typical = workArray(elements.length * size);
  assembly.join();
  elements.forEach(({ radius, speeds }, k) => {
    assembly.collocate(k, source);
    // On an element far shorter than any mode, all but the mean of y is small.
    typical.fill(
      Math.min(1, radius / (to - from) + speeds[0] + speeds[1]),
      k * size,
      (k + 1) * size,
    );
    typical[k * size] = 1;
  });
  return sparseSolver(assembly.groups, size, typical, effort);
}
