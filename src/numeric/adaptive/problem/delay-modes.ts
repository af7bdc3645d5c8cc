/**
 * A shift far shorter than an element acts there like its Taylor expansion. The true equation may
 * have growing modes that the expansion lacks, as y'' + y'(x - d) has for d above pi/2. They are
 * counted by the turns that one symbol makes about the other along the imaginary axis.
 */
import type { Shift } from './kernel.js';

/** To a mode as wide as the element, a shift of under this many radii looks like its expansion. */
export const SHORT_SHIFT = 0.25;

// The first modes to grow are the slowest, so a few dozen turns of the longest shift are enough.
const MOST_STEPS = 400;

/** `coefficient(k)` is that of y'', y', y, then of each shifted term, all frozen at one point. */
export function hidesModes(
  coefficient: (field: number) => number,
  shifts: readonly Shift[],
  radius: number,
): boolean {
  const [diffusion, convection, reaction] = [coefficient(0), coefficient(1), coefficient(2)];
  const terms = shifts
    .map(({ by, order }, k) => ({ by, order, weight: coefficient(3 + k) }))
    .filter(({ by }) => Math.abs(by) <= SHORT_SHIFT * radius);
  const longest = terms.reduce((most, { by }) => Math.max(most, Math.abs(by)), 0);
  let phase = 0;
  let frequency = 0.1 / longest;
  for (let step = 0; step < MOST_STEPS && longest > 0; step++) {
    const leading = diffusion * frequency * frequency;
    let [real, imaginary] = [reaction - leading, convection * frequency];
    let [plainReal, plainImaginary] = [real, imaginary];
    let others = Math.abs(reaction) + Math.abs(imaginary);
    for (const { by, order, weight } of terms) {
      const size = order === 0 ? weight : weight * frequency;
      const angle = by * frequency + (order * Math.PI) / 2;
      real += size * Math.cos(angle);
      imaginary += size * Math.sin(angle);
      plainReal += order === 0 ? size : 0;
      plainImaginary += order === 0 ? size * by * frequency : size;
      others += Math.abs(size);
    }
    const turn = Math.atan2(imaginary, real) - Math.atan2(plainImaginary, plainReal) - phase;
    phase += turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI));
    if (Math.abs(leading) > 2 * others) break;
    frequency += Math.min(0.5 * frequency, 0.4 / longest);
  }
  return Math.abs(phase) > 1.6 * Math.PI;
}
