/** The system of an equation with shifts, where a node also reads the elements that it is shifted to. */
import { locate, positionIn, type Mesh } from './curve.js';
import { sumError } from './doubles.js';
import type { Element } from './element.js';
import { historyAt, type Equation } from './equation.js';
import { factoriseBlocks, type Rows } from './frontal.js';
import { basisAt } from './legendre.js';

function emptyRows(first: number, count: number, blocks: number[], size: number): Rows {
  const ids = Array.from({ length: count }, (_, i) => first + i);
  const stride = blocks.length * size;
  return { ids, blocks, entries: new Float64Array(count * stride), start: 0, stride };
}

/** The rows of element k's nodes, grouped by the elements that they read. Histories go to `source`. */
function collocationRows(
  { problem }: Equation,
  elements: readonly Element[],
  mesh: Mesh,
  k: number,
  source: Float64Array,
): Rows[] {
  const { rule, size, samples, matrix, offsets, from, shifts } = elements[k];
  const { points } = rule;
  const targets: number[][] = [];
  const positions: number[][] = [];
  for (let i = 0; i < points; i++) {
    targets.push([]);
    positions.push([]);
    shifts.forEach(({ by, order }, term) => {
      const offset = sumError(from, by) + offsets[i];
      const known = historyAt(problem, from + by, offset, order);
      if (known !== undefined) source[k * points + i] -= samples[(3 + term) * size + i] * known;
      const target = known === undefined ? locate(mesh, from + by, offset) : -1;
      targets[i].push(target);
      positions[i].push(target < 0 ? NaN : positionIn(mesh, target, from + by, offset));
    });
  }

  const basis = new Float64Array(size);
  const groups: Rows[] = [];
  for (let first = 0, last = 1; first < points; first = last++) {
    const read = targets[first];
    while (last < points && targets[last].every((target, term) => target === read[term])) last++;
    const blocks = [k];
    for (const target of read) if (target >= 0 && !blocks.includes(target)) blocks.push(target);
    const rows = emptyRows(k * points + first, last - first, blocks, size);
    const { entries, stride } = rows;
    for (let i = first; i < last; i++) {
      const row = (i - first) * stride;
      for (let j = 0; j < size; j++) entries[row + j] = matrix[j * points + i];
      for (let term = 0; term < shifts.length; term++) {
        if (read[term] < 0) continue;
        const { order } = shifts[term];
        const other = elements[read[term]];
        const at = row + size * blocks.indexOf(read[term]);
        const weight = samples[(3 + term) * size + i] / (order === 0 ? 1 : other.radius);
        basisAt(basis, points, positions[i][term], order);
        for (let j = 0; j <= points; j++) entries[at + j] += weight * basis[j];
        // As at the element's own nodes, so that a shift of 0 changes nothing.
        if (order === 0) {
          entries[at + points] += weight * other.valueByTop * basis[points - 1];
          entries[at + points + 1] += weight * other.valueByExcess * basis[points - 1];
        }
      }
    }
    groups.push(rows);
  }
  return groups;
}

/** For each unknown of an element, what `Element.ends` gives for it alone. */
function endTable(element: Element): Float64Array {
  const table = new Float64Array(4 * element.size);
  const unit = new Float64Array(element.size);
  for (let j = 0; j < element.size; j++) {
    unit[j] = 1;
    element.ends(unit, 0, table, 4 * j);
    unit[j] = 0;
  }
  return table;
}

/** The two end conditions, then the continuity of y and y' at each inner mesh point. */
function joiningRows({ left, right }: Equation, elements: readonly Element[]): Rows[] {
  const count = elements.length;
  const { rule, size } = elements[0];
  const first = count * rule.points;
  const tables = elements.map(endTable);
  const groups = [left, right].map(({ value, slope }, side) => {
    const k = side * (count - 1);
    const rows = emptyRows(first + side, 1, [k], size);
    for (let j = 0; j < size; j++)
      rows.entries[j] =
        value * tables[k][4 * j + 2 * side] + slope * tables[k][4 * j + 2 * side + 1];
    return rows;
  });
  for (let k = 1; k < count; k++) {
    const rows = emptyRows(first + 2 * k, 2, [k - 1, k], size);
    for (let order = 0; order < 2; order++) {
      for (let j = 0; j < size; j++) {
        rows.entries[order * rows.stride + j] = tables[k - 1][4 * j + 2 + order];
        rows.entries[order * rows.stride + size + j] = -tables[k][4 * j + order];
      }
    }
    groups.push(rows);
  }
  return groups;
}

/** Also moves the known shifted values to `source`. */
export function coupledSolver(
  equation: Equation,
  elements: readonly Element[],
  mesh: Mesh,
  source: Float64Array,
): (source: Float64Array) => Float64Array {
  const groups = joiningRows(equation, elements);
  for (let k = 0; k < elements.length; k++)
    groups.push(...collocationRows(equation, elements, mesh, k, source));
  return factoriseBlocks(groups, elements.length, elements[0].size);
}
