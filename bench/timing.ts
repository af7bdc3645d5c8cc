/** Timing, and the unit U in which times on different machines can be compared. */

export const UNIT_SIZE = 1_000_000;

export function quantile(values: readonly number[], share: number): number {
  const sorted = Float64Array.from(values).sort();
  const place = share * (sorted.length - 1);
  return (sorted[Math.floor(place)] + sorted[Math.ceil(place)]) / 2;
}

export const median = (values: readonly number[]): number => quantile(values, 0.5);

export function secondsOf(work: () => unknown): number {
  const start = process.hrtime.bigint();
  work();
  return Number(process.hrtime.bigint() - start) / 1e9;
}

const LEAST_RUNS = 5;

/** The time of each call. It is run for `budget` seconds to warm up, then as long again. */
export function warmTimes(work: () => unknown, budget: number): number[] {
  const runs = (least: number): number[] => {
    const times: number[] = [];
    for (let spent = 0; times.length < least || spent < budget; spent += times[times.length - 1])
      times.push(secondsOf(work));
    return times;
  };
  runs(1);
  return runs(LEAST_RUNS);
}

export const warmSeconds = (work: () => unknown, budget: number): number =>
  median(warmTimes(work, budget));

/** Thomas's algorithm with nothing added: no assembly, no allocation, no checks. */
function thomas([lower, diagonal, upper, source, work, y]: readonly Float64Array[]): void {
  let multiplier = 0;
  let value = 0;
  for (let i = 0; i < y.length; i++) {
    const pivot = diagonal[i] - lower[i] * multiplier;
    work[i] = multiplier = upper[i] / pivot;
    y[i] = value = (source[i] - lower[i] * value) / pivot;
  }
  for (let i = y.length - 2; i >= 0; i--) y[i] = value = y[i] - work[i] * value;
}

/** U, in seconds: the time per unknown of a plain Thomas solve on ready arrays. */
export function measureUnit(): number {
  // A U taken at a busy moment, or on slow pages, would flatter every figure: the least counts.
  const medians = Array.from({ length: 16 }, () => {
    const arrays = [1, -2.5, 1, 1, 0, 0].map((entry) => new Float64Array(UNIT_SIZE).fill(entry));
    return warmSeconds(() => thomas(arrays), 0.15);
  });
  return Math.min(...medians) / UNIT_SIZE;
}
