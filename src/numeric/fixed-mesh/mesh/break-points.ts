/** Interior points at which a layer can start: turning points, and jumps of the coefficients. */
import type { Coefficient, LinearEquation } from '../../equation.js';

const SAMPLES = 48;
/** Keeps the samples off the round numbers at which coefficients tend to vanish or jump. */
const OFFSET = 0.4142;
/** A change between samples is followed up as a jump if it is this many times its neighbours. */
const STANDS_OUT = 2;
/** A smaller jump, as a share of the equation's terms, is noise in a linearisation. */
const SMALLEST_JUMP = 1e-4;
const HALVINGS = 60;

/** Narrows [low, high] to a point, keeping the lower half whenever `inLowerHalf` says so. */
export function narrow(
  low: number,
  high: number,
  inLowerHalf: (low: number, middle: number, high: number) => boolean,
): [number, number] {
  for (let k = 0; k < HALVINGS; k++) {
    const middle = (low + high) / 2;
    if (middle === low || middle === high) break;
    if (inLowerHalf(low, middle, high)) high = middle;
    else low = middle;
  }
  return [low, high];
}

/** The shortest decimal near the bracket, so that a jump at 0.5 is placed at 0.5. */
function roundest([low, high]: [number, number], length: number): number {
  const slack = high - low + length * 2 ** -52;
  if (Math.abs(low) <= slack) return 0;
  const rounded = Number(low.toPrecision(12));
  return Math.abs(rounded - low) <= 2 * slack ? rounded : high;
}

/** Where a turns from negative to positive, so that fast solutions decay away on both sides. */
function turningBrackets(
  a: Coefficient,
  points: readonly number[],
  values = points.map(a),
): [number, number][] {
  const brackets: [number, number][] = [];
  for (let k = 1; k < points.length; k++) {
    if (values[k - 1] < 0 && values[k] >= 0) {
      brackets.push(narrow(points[k - 1], points[k], (_, middle) => a(middle) >= 0));
    }
  }
  return brackets;
}

function jumpBrackets(
  g: Coefficient,
  points: readonly number[],
  values: readonly number[],
  smallest: number,
): [number, number][] {
  const change = (k: number): number =>
    k < 1 || k >= values.length ? 0 : Math.abs(values[k] - values[k - 1]);
  const brackets: [number, number][] = [];
  for (let k = 1; k < points.length; k++) {
    if (!(change(k) > STANDS_OUT * Math.max(change(k - 1), change(k + 1), smallest))) continue;
    const [low, high] = narrow(
      points[k - 1],
      points[k],
      (from, middle, to) => Math.abs(g(middle) - g(from)) >= Math.abs(g(to) - g(middle)),
    );
    // A steep but continuous change shrinks with its bracket; sign(x) jumps in two halves.
    if (Math.abs(g(high) - g(low)) > change(k) / 8) brackets.push([low, high]);
  }
  return brackets;
}

function samplePoints({ from, to }: LinearEquation): number[] {
  const points: number[] = [];
  for (let k = 0; k < SAMPLES; k++) points.push(from + ((to - from) * (k + OFFSET)) / SAMPLES);
  return points;
}

export function breakPoints(equation: LinearEquation): number[] {
  const { a, b, f, shifted, from, to } = equation;
  const points = samplePoints(equation);
  const couplings = shifted.filter(({ unknown }) => unknown !== undefined);
  const coefficients = [a, b, f, ...couplings.map(({ coefficient }) => coefficient)];
  const samples = coefficients.map((g) => points.map((x) => g(x)));
  const sizes = samples.map((values) => values.reduce((size, v) => Math.max(size, Math.abs(v)), 0));
  // b is small or large only beside the convection term.
  sizes[1] += sizes[0] / (to - from);
  const jumps = coefficients.flatMap((g, k) =>
    jumpBrackets(g, points, samples[k], SMALLEST_JUMP * sizes[k]),
  );
  return [...turningBrackets(a, points, samples[0]), ...jumps].map((bracket) =>
    roundest(bracket, to - from),
  );
}

/** Where a turns from positive to negative. No layer starts there. */
export const fallingZeros = (equation: LinearEquation): number[] =>
  turningBrackets((x) => -equation.a(x), samplePoints(equation)).map((bracket) =>
    roundest(bracket, equation.to - equation.from),
  );
