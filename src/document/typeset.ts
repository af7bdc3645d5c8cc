/** Mathematics inside plain sentences. It is transcribed and not parsed, so 2^-4 stays a power. */
import { FUNCTIONS } from '../../generator/language/expression/functions.js';
import { GREEK_NAMES } from '../../generator/language/input/names.js';
import {
  latexFunction,
  latexName,
  latexNumber,
} from '../../generator/language/expression/print-latex.js';
import { printable, type Maths, type Prose } from './document.js';
import { escapeLatex } from './escape-latex.js';

const NUMBER = String.raw`(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?`;
const NAME = String.raw`[A-Za-z]\w*'*(?:\[[-\w/]+\])?`;
const EXPONENT = String.raw`\^(?:\([^()]*\)|[-+]?(?:${NUMBER}|${NAME}))`;
const ENCLOSED = String.raw`(?:sqrt|abs)\([^()]*\)`;
const TOKEN = new RegExp(
  String.raw`${ENCLOSED}|${NUMBER}|${NAME}|${EXPONENT}|->|[<>]=|<<|>>|\S`,
  'gu',
);

const SIGNS = new Map(
  Object.entries({
    infinity: '\\infty ',
    '->': '\\to ',
    '<=': '\\le ',
    '>=': '\\ge ',
    '<<': '\\ll ',
    '>>': '\\gg ',
    '−': '-',
  }),
);

function transcribe(text: string): string {
  const tokens = text.replaceAll('**', '^').match(TOKEN) ?? [];
  const pieces: string[] = [];
  tokens.forEach((token, i) => {
    const [next = '', sign] = [tokens[i + 1], SIGNS.get(token)];
    if (/^\^./.test(token)) {
      const exponent = token.slice(1).replace(/^\((.*)\)$/, '$1');
      const base = pieces.pop() ?? '{}';
      pieces.push(`${/['^]/.test(base) ? `{${base}}` : base}^{${transcribe(exponent)}}`);
    } else if (/^(sqrt|abs)\(/.test(token)) {
      const inner = transcribe(token.slice(token.indexOf('(') + 1, -1));
      pieces.push(token.startsWith('abs') ? `|${inner}|` : `\\sqrt{${inner}}`);
    } else if (sign) pieces.push(sign);
    else if (/^\.?\d/.test(token)) pieces.push(latexNumber(token.toLowerCase()));
    else if (FUNCTIONS.has(token) && next === '(') pieces.push(`${latexFunction(token)} `);
    else if (/^[A-Za-z]/.test(token))
      pieces.push(`${latexName(token).replace(/^\\mathrm.*/, '\\,$&\\,')} `);
    else if (token === '*') pieces.push(/^[\d.]/.test(next) ? '\\cdot ' : '');
    else if (/^[-+=<>()/,|]$/.test(token)) pieces.push(token);
    else pieces.push(`\\text{${escapeLatex(token)}}`);
  });
  return pieces.join('').replace(/ (?![A-Za-z])/g, '');
}

/** Text that is known to be a formula. */
export function formula(source: string): Maths {
  const text = printable(source).trim();
  return { text, latex: transcribe(text) };
}

const isOperator = (word = ''): boolean => /^([-+=<>/]|->|[<>]=|<<|>>)$/.test(word);

/** True if the word is made of symbols, numbers and functions alone. */
function couldBeMaths(word: string, names: readonly string[]): boolean {
  const isSymbol = (name: string): boolean =>
    /^[A-Za-z](\d*|_\w+)$/.test(name) ||
    GREEK_NAMES.includes(name) ||
    SIGNS.has(name) ||
    names.includes(name);
  const rest = word
    .replace(/\[[-\w/]+\]/g, '')
    .replace(
      new RegExp(String.raw`([A-Za-z]\w*)'*(?!\w)(?=(\()?)|${NUMBER}`, 'g'),
      (all, name, open) =>
        name === undefined || isSymbol(name) || (open && FUNCTIONS.has(name)) ? '' : all,
    );
  return word !== '' && /^[-+*/^()|=]*$/.test(rest);
}

/** Whether a word that could be mathematics is so even with plain words on both sides. */
function standsAlone(word: string, after: string): boolean {
  // The article is followed by a noun, and the coefficient seldom is.
  if (/^a$/i.test(word)) return /^([,.;:)]|$| (and|or|is|at|in|has|varies)\b)/.test(after);
  return !/^(I|infinity|[\d.]+|\W+|\(\w+\))$/.test(word);
}

const count = (text: string, sign: string): number => text.split(sign).length - 1;

/** A sentence with its formulas found. `names` are symbols that would pass for words. */
export function typeset(sentence: string, names: readonly string[] = []): Prose {
  const text = printable(sentence);
  const words = [...text.matchAll(/\S+?(?=(?:-uniform\S*|[,.;:]*)(?:\s|$))|\S+/g)].map((match) => {
    let [word, start] = [match[0], match.index];
    if (
      word.startsWith('(') &&
      !couldBeMaths(text.slice(start).split(')')[0].replace(/[ <>]/g, '+'), names)
    )
      [word, start] = [word.slice(1), start + 1];
    return { word, start, end: start + word.length };
  });
  const prose: (string | Maths)[] = [];
  let written = 0;
  for (let first = 0, last = 0; first < words.length; first = ++last) {
    if (!couldBeMaths(words[first].word, names) || isOperator(words[first].word)) continue;
    while (
      isOperator(words[last + 1]?.word) &&
      words[last + 1].start === words[last].end + 1 &&
      couldBeMaths(words[last + 2]?.word ?? '', names)
    )
      last += 2;
    const { start } = words[first];
    let run = text.slice(start, words[last].end);
    while (run.endsWith(')') && count(run, ')') > count(run, '(')) run = run.slice(0, -1);
    if (first === last && !standsAlone(run, text.slice(start + run.length))) continue;
    prose.push(text.slice(written, start), formula(run));
    written = start + run.length;
  }
  return [...prose, text.slice(written)].filter((span) => span !== '');
}
