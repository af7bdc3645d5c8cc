/** The eigenvalues of a real matrix, by reduction to Hessenberg form and Francis' double-shift QR. */

export interface Complex {
  readonly re: number;
  readonly im: number;
}

const MOST_STEPS = 60;

/** By elimination with pivoting, which keeps the zeros and the grading of the matrix. */
function toHessenberg(a: Float64Array, n: number): void {
  const swap = (p: number, q: number): void => {
    const kept = a[p];
    a[p] = a[q];
    a[q] = kept;
  };
  for (let m = 1; m < n - 1; m++) {
    let best = m;
    for (let i = m + 1; i < n; i++)
      if (Math.abs(a[i * n + m - 1]) > Math.abs(a[best * n + m - 1])) best = i;
    for (let j = 0; j < n && best !== m; j++) swap(best * n + j, m * n + j);
    for (let i = 0; i < n && best !== m; i++) swap(i * n + best, i * n + m);
    for (let i = m + 1; i < n; i++) {
      if (a[i * n + m - 1] === 0) continue;
      const factor = a[i * n + m - 1] / a[m * n + m - 1];
      a[i * n + m - 1] = 0;
      for (let j = m; j < n; j++) a[i * n + j] -= factor * a[m * n + j];
      for (let j = 0; j < n; j++) a[j * n + m] += factor * a[j * n + i];
    }
  }
}

/** Of [[p, q], [r, s]]. The smaller of two real ones keeps its own digits. */
function pairOf(p: number, q: number, r: number, s: number): Complex[] {
  const half = (p - s) / 2;
  const discriminant = half * half + q * r;
  const [mean, root] = [s + half, Math.sqrt(Math.abs(discriminant))];
  if (discriminant < 0) return [root, -root].map((im) => ({ re: mean, im }));
  const gap = half + (half < 0 ? -root : root);
  const coupling = gap === 0 ? 0 : (q * r) / gap;
  return [p + coupling, s - coupling].map((re) => ({ re, im: 0 }));
}

/** One sweep over rows `low` to `high`, with the two shifts that have this sum and product. */
function francisStep(
  a: Float64Array,
  n: number,
  [low, high]: readonly [number, number],
  sum: number,
  product: number,
): void {
  const [first, below] = [a[low * n + low], a[(low + 1) * n + low]];
  let x = first * (first - sum) + a[low * n + low + 1] * below + product;
  let y = below * (first + a[(low + 1) * n + low + 1] - sum);
  let z = below * a[(low + 2) * n + low + 1];
  for (let k = low; k < high; k++) {
    const isLast = k === high - 1;
    if (k > low) {
      x = a[k * n + k - 1];
      y = a[(k + 1) * n + k - 1];
      z = isLast ? 0 : a[(k + 2) * n + k - 1];
    }
    const length = (x < 0 ? -1 : 1) * Math.hypot(x, y, z);
    if (length === 0) continue;
    // The reflection is I - weight*v*v', with v = (1, second, third).
    const weight = (x + length) / length;
    const second = y / (x + length);
    const third = z / (x + length);
    const reflect = (at: number, stride: number): void => {
      const last = isLast ? 0 : third * a[at + 2 * stride];
      const part = weight * (a[at] + second * a[at + stride] + last);
      a[at] -= part;
      a[at + stride] -= part * second;
      if (!isLast) a[at + 2 * stride] -= part * third;
    };
    for (let j = Math.max(low, k - 1); j <= high; j++) reflect(k * n + j, n);
    if (k > low) a[(k + 1) * n + k - 1] = 0;
    if (k > low && !isLast) a[(k + 2) * n + k - 1] = 0;
    for (let i = low; i <= Math.min(high, k + 3); i++) reflect(i * n + k, 1);
  }
}

/** The matrix should be balanced. Ones that do not settle are given roughly. */
export function eigenvalues(matrix: Float64Array, n: number): Complex[] {
  // With the large entries first, QR finds the small eigenvalues to their own digits.
  const sizeOf = (i: number): number =>
    matrix.subarray(i * n, (i + 1) * n).reduce((total, entry) => total + Math.abs(entry), 0);
  const sizes = Array.from({ length: n }, (_, i) => sizeOf(i));
  const order = [...sizes.keys()].sort((i, j) => sizes[j] - sizes[i]);
  const a = new Float64Array(n * n);
  for (let i = 0; i < n; i++)
    for (let j = 0; j < n; j++) a[i * n + j] = matrix[order[i] * n + order[j]];
  toHessenberg(a, n);

  const at = (i: number, j: number): number => a[i * n + j];
  const isSplit = (i: number, steps: number): boolean => {
    const beside = Math.abs(at(i - 1, i - 1)) + Math.abs(at(i, i)) + 1;
    return !(Math.abs(at(i, i - 1)) > Number.EPSILON * beside * (steps < 20 ? 1 : 1e6));
  };
  const found: Complex[] = [];
  for (let high = n - 1, steps = 0; high >= 0;) {
    let low = high;
    while (low > 0 && !isSplit(low, steps)) low--;
    if (low === high) {
      found.push({ re: at(high, high), im: 0 });
      [high, steps] = [high - 1, 0];
      continue;
    }
    const [p, q] = [at(high - 1, high - 1), at(high - 1, high)];
    const [r, s] = [at(high, high - 1), at(high, high)];
    if (low === high - 1 || steps === MOST_STEPS) {
      found.push(...pairOf(p, q, r, s));
      [high, steps] = [high - 2, 0];
    } else if (++steps % 6 === 0) {
      // Eigenvalues that lie evenly round a circle hold the usual shifts still.
      const nudge = Math.abs(r) + Math.abs(at(high - 1, high - 2));
      const centre = s + 0.75 * nudge;
      francisStep(a, n, [low, high], 2 * centre, centre * centre + 0.44 * nudge * nudge);
    } else francisStep(a, n, [low, high], p + s, p * s - q * r);
  }
  return found;
}
