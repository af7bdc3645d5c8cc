/** Finds what a problem calls its unknowns. */
import { LayerfitError } from '../../../errors.js';
import { FUNCTIONS } from '../../expression/functions.js';
import { PIECEWISE } from '../../expression/piecewise.js';
import type { Token } from '../../expression/tokenize.js';
import { raisedOrder } from '../../expression/vocabulary.js';
import { canonicalName, GREEK_NAMES } from '../../input/names.js';
import { isUnderEnd, type Entries, type Entry } from '../problem.js';
import { counted } from './counts.js';

export interface Tokenized extends Entry {
  readonly tokens: readonly Token[];
}

export interface Texts {
  readonly entries: Entries;
  readonly equations: readonly Tokenized[];
  readonly conditions: readonly Tokenized[];
  /** The names of parameters, functions and found constants. */
  readonly defined: ReadonlySet<string>;
}

/** A name in an equation that has no definition. */
interface Word {
  readonly name: string;
  readonly primes: number;
  /** True in y^(4), which is a derivative only if y is an unknown. */
  readonly isRaised: boolean;
  readonly place: Entry & { readonly index: number };
}

export const noDerivative = (name: string): string =>
  `${name} has no derivative in any equation, and an unknown without one is not supported; put its expression in its place, or differentiate its equation`;

const isUsualVariable = (name: string): boolean => name === 'x' || name === 't';
const isBuiltIn = (name: string): boolean =>
  FUNCTIONS.has(name) || ['pi', 'e', PIECEWISE].includes(name);

function wordsOf({ equations, defined }: Texts): Word[] {
  const has = (name: string): boolean => defined.has(name);
  return equations.flatMap(({ path, text, tokens }) =>
    tokens.flatMap(({ kind, text: name, primes, index }, i) =>
      kind === 'name' && !has(name)
        ? [{ name, primes, isRaised: !!raisedOrder(tokens, i, has), place: { path, text, index } }]
        : [],
    ),
  );
}

/** In xy'' the unknown is the last letter. */
function unknownIn(
  word: string,
  defined: ReadonlySet<string>,
  others: readonly string[] = [],
): string {
  const head = word.slice(0, -1);
  const isFactor = (letter: string): boolean =>
    isUsualVariable(letter) || defined.has(letter) || others.includes(letter);
  if ([...head].every(isFactor) && !GREEK_NAMES.includes(word)) return word.slice(-1);
  // And in epsy'' a star is missing, which the message about that name will show.
  return defined.has(head) ? word.slice(-1) : word;
}

/** The names that conditions, guesses and histories speak of as they would of an unknown. */
function subjectsOf({ entries, conditions }: Texts): Set<string> {
  const read = conditions.flatMap((condition) =>
    condition.tokens.filter(({ kind }, i, tokens) => {
      if (kind !== 'name') return false;
      if (!isUnderEnd(condition)) return tokens[i + 1].text === '(';
      return i === 0 && ['(', '='].includes(tokens[1].text) && condition.text.includes('=');
    }),
  );
  const keys = [...entries.guess, ...entries.history, ...entries.exact].flatMap(
    ({ name }) => name ?? [],
  );
  return new Set([...read.map(({ text }) => text), ...keys]);
}

/** The unknown that each primed word stands for. */
function primedNames(
  primed: readonly Word[],
  texts: Texts,
  subjects: ReadonlySet<string>,
): string[] {
  const { defined, equations } = texts;
  if (equations.length > 1) {
    const letters = primed.map(({ name }) => unknownIn(name, defined));
    return primed.map(({ name }) =>
      subjects.has(name) || /\d$/.test(name) ? name : unknownIn(name, defined, letters),
    );
  }
  const [top] = primed.toSorted((p, q) => q.primes - p.primes || p.name.length - q.name.length);
  if (!top) return [];
  const main = unknownIn(top.name, defined);
  // Other primes are mostly on products such as yy', or on names that the parser will refuse.
  const isOwn = (name: string): boolean =>
    subjects.has(name)
      ? !name.endsWith(main)
      : !name.endsWith(main) && !isUsualVariable(name) && !isBuiltIn(name);
  return primed.map(({ name }) => (isOwn(name) ? name : main));
}

export function findUnknowns(texts: Texts): string[] {
  const { entries, equations, defined } = texts;
  const words = wordsOf(texts);
  const subjects = subjectsOf(texts);
  const primed = words.filter(({ primes }) => primes > 0);
  const names = new Set(primedNames(primed, texts, subjects));
  const stated = canonicalName(entries.variable?.trim() ?? '');
  const raised = words.filter(
    ({ name, isRaised }) => isRaised && name !== stated && !isBuiltIn(name),
  );
  const rank = ({ name }: Word): number => (subjects.has(name) ? 0 : isUsualVariable(name) ? 2 : 1);
  for (const word of raised.toSorted((p, q) => rank(p) - rank(q))) {
    if (names.size < equations.length && (rank(word) < 2 || names.size === 0))
      names.add(subjects.has(word.name) ? word.name : unknownIn(word.name, defined));
  }
  if (names.size === 0 && equations.length === 1) return ['y'];

  const isKnown = (name: string): boolean =>
    names.has(name) || defined.has(name) || name === stated || name === 'e';
  const isProduct = (name: string): boolean =>
    name.length > 1 && [...name].every((letter) => isKnown(letter) || isUsualVariable(letter));
  const free = words.filter(({ name }) => !isKnown(name) && !isBuiltIn(name) && !isProduct(name));
  const algebraic =
    free.find(
      ({ name }) => subjects.has(name) && (equations.length > 1 || !isUsualVariable(name)),
    ) ??
    (names.size < equations.length ? free.find(({ name }) => !isUsualVariable(name)) : undefined);
  if (algebraic) {
    const advice = `; if ${algebraic.name} is known, define it under "functions" or "parameters"`;
    throw new LayerfitError('unsupported', noDerivative(algebraic.name) + advice, algebraic.place);
  }
  const firstUse = (unknown: string): number =>
    words.findIndex(
      ({ name }) =>
        name === unknown ||
        (!names.has(name) &&
          (isProduct(name) ? name.includes(unknown) : unknownIn(name, defined) === unknown)),
    );
  const places = new Map([...names].map((name) => [name, firstUse(name)]));
  const unknowns = [...names].sort((p, q) => Number(places.get(p)) - Number(places.get(q)));
  if (unknowns.length === equations.length) return unknowns;

  const listed = unknowns.length > 0 ? ` (${unknowns.slice(0, 70).join(', ')})` : '';
  const reason = `the problem has ${counted(equations.length, 'equation')} for ${counted(unknowns.length, 'unknown')}${listed}; each unknown needs one equation`;
  // A primed name that no condition speaks of is more likely a function that lacks its definition.
  const mentioned = new Set(
    texts.conditions.flatMap(({ tokens }) => tokens.map(({ text }) => text)),
  );
  const stray = primed.findLast(
    ({ name }) => names.has(name) && !mentioned.has(name) && !subjects.has(name),
  );
  if (unknowns.length < equations.length || !stray)
    throw new LayerfitError('invalid-problem', reason, { path: [equations[0].path[0]] });
  throw new LayerfitError(
    'unknown-name',
    `${reason}, and a known ${stray.name} goes under "functions"`,
    stray.place,
  );
}
