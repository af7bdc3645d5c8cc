/**
 * Gaussian elimination with row pivoting of the first `count` columns of a row-major matrix with
 * `width` columns, in place. Gives the sign of its exchanges of rows, or 0 if it meets a zero pivot.
 */
export function eliminate(matrix: Float64Array, width: number, count: number): number {
  let sign = 1;
  for (let column = 0; column < count; column++) {
    const top = column * width;
    let best = top;
    for (let row = top + width; row < matrix.length; row += width) {
      if (Math.abs(matrix[row + column]) > Math.abs(matrix[best + column])) best = row;
    }
    const pivot = matrix[best + column];
    if (pivot === 0) return 0;
    if (best !== top) sign = -sign;
    for (let k = column; best !== top && k < width; k++) {
      const held = matrix[top + k];
      matrix[top + k] = matrix[best + k];
      matrix[best + k] = held;
    }
    for (let row = top + width; row < matrix.length; row += width) {
      const factor = matrix[row + column] / pivot;
      if (factor === 0) continue;
      for (let k = column + 1; k < width; k++) matrix[row + k] -= factor * matrix[top + k];
    }
  }
  return sign;
}

/** After `eliminate` on `count` rows: overwrites each later column with its solution. */
export function substituteBack(matrix: Float64Array, width: number, count: number): void {
  for (let row = count - 1; row >= 0; row--) {
    for (let column = count; column < width; column++) {
      let value = matrix[row * width + column];
      for (let k = row + 1; k < count; k++) {
        value -= matrix[row * width + k] * matrix[k * width + column];
      }
      matrix[row * width + column] = value / matrix[row * width + row];
    }
  }
}

/** Divides the row at `start` by the largest of its first `count` entries, so that pivots compare. */
export function scaleRow(matrix: Float64Array, start: number, width: number, count: number): void {
  let largest = 0;
  for (let k = 0; k < count; k++) largest = Math.max(largest, Math.abs(matrix[start + k]));
  if (largest > 0) for (let k = 0; k < width; k++) matrix[start + k] /= largest;
}
