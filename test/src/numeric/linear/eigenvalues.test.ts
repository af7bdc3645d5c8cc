import { describe, expect, it } from 'vitest';
import { balance } from '../../../../src/numeric/linear/balancing.js';
import { eigenvalues } from '../../../../src/numeric/linear/eigenvalues.js';
import { matrixSign } from '../../../../src/numeric/linear/matrix-sign.js';

/** The balanced companion matrix of the polynomial with these roots; a pair is one entry. */
function companion(roots: number[][]) {
  let p = [1];
  for (const [re, im] of roots) {
    const q = im ? [re * re + im * im, -2 * re, 1] : [-re, 1];
    const before = p;
    p = Array.from({ length: p.length + q.length - 1 }, (_, k) =>
      before.reduce((total, value, i) => total + value * (q[k - i] ?? 0), 0),
    );
  }
  const n = p.length - 1;
  const matrix = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    if (i < n - 1) matrix[i * n + i + 1] = 1;
    matrix[(n - 1) * n + i] = -p[i];
  }
  return { matrix, n, scales: balance(matrix, n) };
}

const CASES: [string, number[][]][] = [
  ['of very different sizes', [[-1e12], [1e7], [-300], [2]]],
  ['evenly round a circle', [[1e4], [-1e4], [5e3, 8660.254], [-5e3, 8660.254]]],
  ['of a fast mode beside a wave', [[-1e10], [0.5, 40]]],
  ['of a fast mode beside five slow ones', [[1e10], [1], [-2], [3], [0.5, 2]]],
];

describe.each(CASES)('with roots %s', (_, roots) => {
  const { matrix, n, scales } = companion(roots);
  const found = eigenvalues(matrix, n);

  it('each eigenvalue keeps its own digits', () => {
    expect(found).toHaveLength(n);
    for (const [re, im = 0] of roots) {
      const misses = found.map((root) => Math.hypot(root.re - re, root.im - im));
      expect(Math.min(...misses) / Math.hypot(re, im)).toBeLessThan(1e-5);
    }
  });

  it('the sign function is 1 or -1 on each real mode', () => {
    const sign = matrixSign(matrix, n, found, 12);
    for (const [root] of roots.filter(([, im]) => !im)) {
      const mode = Array.from(scales, (scale, k) => root ** k / scale);
      const size = Math.max(...mode.map(Math.abs));
      mode.forEach((part, i) => {
        const image = mode.reduce((total, value, j) => total + sign[i * n + j] * value, 0);
        expect(Math.abs(image - Math.sign(root - 12) * part) / size).toBeLessThan(1e-6);
      });
    }
  });
});

it('takes the sign of a defective matrix', () => {
  const matrix = Float64Array.of(-1e6, 1e6, 0, 0, -1e6, 1, 0, 0, 0);
  const sign = matrixSign(matrix, 3, eigenvalues(matrix, 3), -12);
  [-1, 0, 2e-6, 0, -1, 2e-6, 0, 0, 1].forEach((entry, at) =>
    expect(sign[at]).toBeCloseTo(entry, 10),
  );
});
