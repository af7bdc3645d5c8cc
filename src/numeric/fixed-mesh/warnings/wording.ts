export const ADAPTIVE_SOLVER = 'the adaptive solver (name no scheme)';

export function brief(value: number): string {
  const rounded = Number(value.toPrecision(3));
  return Math.abs(rounded) >= 1e5 || (rounded !== 0 && Math.abs(rounded) < 1e-3)
    ? rounded.toExponential()
    : String(rounded);
}

export const shareOfSize = (share: number): string =>
  share > 1
    ? "more than the solution's size"
    : `about ${Number((100 * share).toPrecision(2))}% of the solution's size`;
