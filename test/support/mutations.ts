import fc from 'fast-check';
import { LayerfitError } from '../../generator/errors.js';

const PIECES = [
  ...`()[]{}|+-*/^=,.'"\\_:#&!\`$ \n\t012xyeεπδ″²½√`,
  ...String.raw`y'' y' y(x-1) y[1] a' sin sqrt exp( \frac \left( ^{ d/dx dy/dx 1e999 1e-400 /0 0^ eps __proto__ */ </ < >= piecewise( int( ,s, ^(4) ⁗ v' a(x) inf ∞ ∫ \int_0^x \int_ ds y(x/2) )' heaviside(`.split(
    ' ',
  ),
];

/** Of Mathematica, Maple, NumPy and word processors. */
export const FOREIGN_PIECES =
  String.raw`diff( D[ D( (D@@2) Derivative[ .diff( .subs( |_{ x= .. -> && np. Sin[ If[ Piecewise[{{ Integrate[ E Pi *^ \[Prime] – · ⁺ ⁽ ˣ ∂ (12) .10^ −1 e− \x ^' ▒〖 〗 ^{\prime2} ^+) \frac{d( )}{dx} \\[2pt] \begin{array}{l}`.split(
    ' ',
  );

/** The text with one to three small edits. */
export const mutations = (text: string, more: readonly string[] = []): fc.Arbitrary<string> =>
  fc
    .array(fc.tuple(fc.nat(text.length), fc.nat(3), fc.constantFrom('', ...PIECES, ...more)), {
      minLength: 1,
      maxLength: 3,
    })
    .map((edits) =>
      edits.reduce((now, [at, cut, piece]) => now.slice(0, at) + piece + now.slice(at + cut), text),
    );

/** Fails on any error but a LayerfitError, and counts the inputs that gave a result. */
export function survives<T>(inputs: fc.Arbitrary<T>, runs: number, work: (input: T) => unknown) {
  let accepted = 0;
  const property = fc.property(fc.noBias(inputs), (input) => {
    try {
      work(input);
      accepted++;
    } catch (error) {
      if (!(error instanceof LayerfitError)) throw error;
    }
  });
  // FUZZ=50 runs fifty times as many.
  fc.assert(property, { seed: 8, numRuns: runs * Number(process.env.FUZZ ?? 1) });
  return accepted;
}
