// Each sweep halves the logarithm of an imbalance between neighbours; a long chain needs many.
const MOST_SWEEPS = 200;

/**
 * Scales the unknowns of a square matrix, in place, until no entry off the diagonal can be made
 * much smaller (Osborne's balancing). Entries under 1 are left alone. Gives the scale of each
 * unknown, a power of 2: entry (i, j) has been multiplied by scale j over scale i.
 */
export function balance(matrix: Float64Array, size: number): Float64Array {
  const scales = new Float64Array(size).fill(1);
  for (let sweep = 0, isMoving = true; isMoving && sweep < MOST_SWEEPS; sweep++) {
    isMoving = false;
    for (let j = 0; j < size; j++) {
      let [row, column] = [1, 1];
      for (let i = 0; i < size; i++) {
        if (i === j) continue;
        row = Math.max(row, Math.abs(matrix[j * size + i]));
        column = Math.max(column, Math.abs(matrix[i * size + j]));
      }
      const factor = 2 ** Math.trunc(Math.log2(row / column) / 2);
      if (factor === 1 || !(factor > 0 && factor < Infinity)) continue;
      isMoving = true;
      scales[j] *= factor;
      for (let i = 0; i < size; i++) {
        matrix[j * size + i] /= factor;
        matrix[i * size + j] *= factor;
      }
    }
  }
  return scales;
}
