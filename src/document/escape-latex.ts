/** Any text as LaTeX that prints it, runs nothing, and compiles under pdflatex and KaTeX. */
import { canonicalName } from '../../generator/language/input/names.js';
import { latexName } from '../../generator/language/expression/print-latex.js';
import { writeProse, type Prose } from './document.js';

const SIGNS: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '<': '$<$',
  '>': '$>$',
  '|': '$|$',
  '"': "''",
  '`': "'",
  '[': '{[}',
  ']': '{]}',
  '†': '$\\dagger$',
  '‡': '$\\ddagger$',
  '−': '$-$',
  '…': '\\ldots{}',
  '–': '--',
  '—': '---',
  '‘': '`',
  '’': "'",
  '“': '``',
  '”': "''",
  ß: '\\ss{}',
  ø: '\\o{}',
  ł: '\\l{}',
  ı: '\\i{}',
};

/** Combining marks, and the commands that set them. */
const ACCENTS: Readonly<Record<string, string>> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0306': 'u',
  '\u0307': '.',
  '\u0308': '"',
  '\u030a': 'r',
  '\u030b': 'H',
  '\u030c': 'v',
  '\u0327': 'c',
};

function escapeCharacter(character: string): string {
  if (character in SIGNS) return SIGNS[character];
  if ('{}$&#%_'.includes(character)) return `\\${character}`;
  const [letter, accent = ''] = character.normalize('NFD');
  if (/[A-Za-z]/.test(letter) && accent in ACCENTS) return `\\${ACCENTS[accent]}{${letter}}`;
  const name = canonicalName(character);
  // pdflatex stops at a character that its fonts lack.
  return name ? `$${latexName(name)}$` : /\s/.test(character) ? ' ' : '?';
}

export const escapeLatex = (text: string): string =>
  text
    .normalize('NFC')
    .replace(/(?<=^|[\s(])"(?=\S)/g, '“')
    .replace(/[^ !'()*+,\-./0-9:;=?@A-Za-z]/gu, escapeCharacter);

export const latexProse = (prose: Prose): string =>
  writeProse(prose, escapeLatex, ({ latex }) => `$${latex}$`);
