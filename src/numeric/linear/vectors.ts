/** The product of `count` entries of p, starting at `from`, with the first `count` of q. */
export function dot(p: Float64Array, from: number, q: Float64Array, count: number): number {
  let total = 0;
  for (let i = 0; i < count; i++) total += p[from + i] * q[i];
  return total;
}

/** The largest size of an entry; NaN if any entry is NaN. */
export function largestSize(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}
