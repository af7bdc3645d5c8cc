/** A number as it is typed, typeset or printed by another system. */
import { matchAt, sticky } from './patterns.js';

/** The minus sign, then what stands for one. */
export const DASHES = '−–—‐‑‒﹣';
/** The first dot of Maple's `0..1` is not the number's. */
const MANTISSA = String.raw`(?:\d+(?:\.(?!\. ?[\w(+-])\d*)?|\.\d+)`;
const NUMBER = sticky(String.raw`${MANTISSA}(?:[eE][-+−]?\d+)?`);
/** As a word processor leaves it: `1e–3`. */
const TYPESET_NUMBER = sticky(String.raw`(${MANTISSA})([eE])[${DASHES.slice(1)}](\d+)(?!\.?\d)`);
/** Mathematica's `1.5*^-3`, and the mark of precision in its output. */
const MATHEMATICA_NUMBER = sticky(
  String.raw`(${MANTISSA})(?:(?:\x60[\d.]*)?\*\^([-+−]?\d+)|\x60[\d.]*)`,
);
/** Nobody multiplies by 0 or by 05, so the dot in `0·5` and `1·05` is a decimal point. */
const RAISED_POINT = sticky(String.raw`(?:0[·⋅∙]\d+|\d+[·⋅∙]0\d+)(?![\d.])(?:[eE][-+−–]?\d+)?`);

/** The number that starts here, in plain characters, and the length of its spelling. */
export function numeralAt(
  text: string,
  at: number,
  isDefined: (name: string) => boolean,
): [plain: string, length: number] | undefined {
  const usual = matchAt(NUMBER, text, at);
  if (!usual) return undefined;
  const typeset = matchAt(TYPESET_NUMBER, text, at);
  if (typeset && !isDefined(typeset[2])) return [`${typeset[1]}e-${typeset[3]}`, typeset[0].length];
  const [typed, mantissa = typed, exponent] =
    matchAt(MATHEMATICA_NUMBER, text, at) ?? matchAt(RAISED_POINT, text, at) ?? usual;
  const plain = exponent ? `${mantissa}e${exponent}` : mantissa;
  return [plain.replace(/[·⋅∙]/, '.').replace(/[−–]/, '-'), typed.length];
}
