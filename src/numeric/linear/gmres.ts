import { dot } from './vectors.js';

function addMultiple(to: Float64Array, factor: number, from: Float64Array): void {
  for (let i = 0; i < to.length; i++) to[i] += factor * from[i];
}

/** Scales to a length of 1, and gives the length that it had. Safe where squares would overflow. */
function normalise(vector: Float64Array): number {
  let largest = 0;
  for (const value of vector) largest = Math.max(largest, Math.abs(value));
  if (largest === 0) return 0;
  for (let i = 0; i < vector.length; i++) vector[i] /= largest;
  const length = Math.sqrt(dot(vector, 0, vector, vector.length));
  for (let i = 0; i < vector.length; i++) vector[i] /= length;
  return largest * length;
}

/**
 * Replaces `vector` by the x for which `apply(x)` is within `accuracy` of it, relatively, by Saad
 * and Schultz's GMRES. False if `mostSteps` are too few.
 */
export function gmres(
  apply: (x: Float64Array, step: number) => Float64Array,
  vector: Float64Array,
  accuracy: number,
  mostSteps: number,
): boolean {
  const basis: Float64Array[] = [vector.slice()];
  const length = normalise(basis[0]);
  const columns: number[][] = [];
  const rotations: [number, number][] = [];
  const residual = [length === 0 ? 0 : 1];
  for (let k = 0; !(Math.abs(residual[k]) <= accuracy); k++) {
    if (k === mostSteps || Number.isNaN(residual[k])) return false;
    const next = apply(basis[k], k);
    const column = basis.map((earlier) => {
      const share = dot(earlier, 0, next, next.length);
      addMultiple(next, -share, earlier);
      return share;
    });
    const below = normalise(next);
    basis.push(next);
    rotations.forEach(([cos, sin], j) => {
      [column[j], column[j + 1]] = [
        cos * column[j] + sin * column[j + 1],
        cos * column[j + 1] - sin * column[j],
      ];
    });
    const diagonal = Math.hypot(column[k], below);
    const [cos, sin] = [column[k] / diagonal, below / diagonal];
    rotations.push([cos, sin]);
    column[k] = diagonal;
    columns.push(column);
    residual.push(-sin * residual[k]);
    residual[k] *= cos;
  }
  vector.fill(0);
  for (let k = columns.length - 1; k >= 0; k--) {
    const share = residual[k] / columns[k][k];
    for (let j = 0; j < k; j++) residual[j] -= share * columns[k][j];
    addMultiple(vector, share * length, basis[k]);
  }
  return true;
}
