/** One spelling for each name, however it was typed. */

const GREEK_LETTERS = 'αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΣΦΨΩ';
export const GREEK_NAMES: readonly string[] = (
  'alpha beta gamma delta eps zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon ' +
  'phi chi psi omega Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega'
).split(' ');

const SPELLINGS = new Map<string, string>([
  ...[...GREEK_LETTERS].map((letter, i): [string, string] => [letter, GREEK_NAMES[i]]),
  ['epsilon', 'eps'],
  ['varepsilon', 'eps'],
  ['vartheta', 'theta'],
  ['varphi', 'phi'],
  ['varrho', 'rho'],
]);

/** Mathematica copies ε as `\[Epsilon]`. */
const NAMED_CHARACTER = String.raw`\\\[(?:Curly|Capital)?(?:Epsilon|${GREEK_NAMES.map((name) => name[0].toUpperCase() + name.slice(1)).join('|')})\]`;
/** A letter that stands alone, so that `εy` is two names. */
const CHARACTER = String.raw`[\p{Script=Greek}µ\u{1D400}-\u{1D7CB}ℎ]`;
/** A name that is typed as one symbol. */
export const SYMBOL = String.raw`(?:${CHARACTER}|\\[A-Za-z]+|${NAMED_CHARACTER})`;
const LETTER = String.raw`(?:(?:${CHARACTER}|${NAMED_CHARACTER})\d*|\\[A-Za-z]+|[A-Za-z][A-Za-z0-9]*|_+[A-Za-z0-9]+)`;
export const SUBSCRIPT = String.raw`(?:_\{\\?[A-Za-z0-9]+\}|_\\[A-Za-z]+|_ε|_[A-Za-z0-9]*|[₀-₉])`;
export const NAME_PATTERN = `${LETTER}${SUBSCRIPT}*`;
const WHOLE_NAME = new RegExp(`^${NAME_PATTERN}$`, 'u');

/** `ε₁`, `\varepsilon_{1}` and `epsilon_1` all give `eps_1`. Undefined if the text is no name. */
export function canonicalName(text: string): string | undefined {
  if (text.length > 100 || !WHOLE_NAME.test(text)) return undefined;
  const plain = text
    .replace(/^\\\[(Curly|Capital)?(\w+)\]/, (_, style, letter: string) =>
      style === 'Capital' ? letter : letter.toLowerCase(),
    )
    .replace(/[₀-₉]+/gu, '_$&')
    .normalize('NFKC')
    .replace(/[\\{}]/g, '')
    .replace(/(?<=^|_)\p{L}+/gu, (stem) => SPELLINGS.get(stem) ?? stem);
  return /^\w+$/.test(plain) ? plain : undefined;
}

/** The name that a key stands for. A key that is no name stays as typed, for the message that refuses it. */
export const nameOf = (typed: string): string => canonicalName(typed.trim()) ?? typed;

function editDistance(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= from.length; i++) {
    rows[i] = [i];
    for (let j = 1; j <= to.length; j++) {
      const swapped = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      rows[i][j] = Math.min(
        rows[i - 1][j] + 1,
        rows[i][j - 1] + 1,
        rows[i - 1][j - 1] + Number(from[i - 1] !== to[j - 1]),
        swapped ? rows[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return rows[from.length][to.length];
}

/** `; did you mean "eps"?`, or nothing if no candidate is close. */
export function suggestion(name: string, candidates: Iterable<string>): string {
  const typed = name.slice(0, 100).toLowerCase();
  let [best, least] = ['', Math.max(1, Math.floor(typed.length / 3)) + 1];
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    const contained =
      typed.length > 2 && known.length > 2 && (known.startsWith(typed) || typed.startsWith(known));
    const distance = Math.min(editDistance(typed, known), contained ? 1.5 : Infinity);
    if (distance < least && distance < typed.length) [best, least] = [candidate, distance];
  }
  return best ? `; did you mean "${best}"?` : '';
}

/** Users' text for a message: quoted, on one line, and short. */
export const quoted = (text: string): string =>
  JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}...` : text).replaceAll('\\\\', '\\');
