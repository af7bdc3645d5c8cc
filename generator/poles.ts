/** Tells a pole from a point where an expression is merely undefined. Standalone solvers hold a copy. */

/** Encloses an expression's values between two points. */
interface Bounds {
  (
    low: number,
    high: number,
    inputs: Float64Array,
  ): { readonly low: number; readonly high: number };
  valueAt?(x: number, inputs: Float64Array): number;
}

/** True for a pole or a logarithm at x; false for a jump, or for sin(x)/x at 0. */
export function isUnbounded(
  valueAt: (x: number) => number,
  x: number,
  from: number,
  to: number,
): boolean {
  const scale = x === 0 ? 1e-12 * (to - from) : Math.abs(x);
  return [-scale, scale].some((side) => {
    const points = [1e-9, 1e-11, 1e-13].map((distance) => x + side * distance);
    if (points[0] < from || points[0] > to) return false;
    const [far, middle, near] = points.map(valueAt);
    if (!Number.isFinite(far + middle + near)) return true;
    return Math.abs(middle - far) > 0.005 * Math.abs(far) && (near - middle) / (middle - far) > 0.9;
  });
}

/** True if the expression is unbounded at the left end (0) or the right (1). An infinite end has no pole. */
export function hasPoleAtEnd(
  bounds: Bounds,
  ends: readonly number[],
  side: number,
  inputs: Float64Array,
): boolean {
  const x = ends[side];
  if (!Number.isFinite(x)) return false;
  const middleAt = (point: number): number => {
    const { low, high } = bounds(point, point, inputs);
    return low / 2 + high / 2;
  };
  if (Number.isFinite(middleAt(x))) return false;
  const valueAt = (point: number): number => bounds.valueAt?.(point, inputs) ?? middleAt(point);
  const length = Number.isFinite(ends[1 - side]) ? ends[1] - ends[0] : 1 + Math.abs(x);
  // At 0 a faint pole can be told from a large regular part by looking far closer.
  return (x === 0 ? [length, 1e-40 * length] : [length]).some((reach) =>
    isUnbounded(valueAt, x, x - side * reach, x + (1 - side) * reach),
  );
}
