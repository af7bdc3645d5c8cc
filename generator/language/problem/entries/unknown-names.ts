/** Finds what a problem calls its unknowns. */
import { LayerfitError } from '../../../errors.js';
import { FUNCTIONS } from '../../expression/functions.js';
import { PIECEWISE } from '../../expression/piecewise.js';
import { isMark, splitAt, type Token } from '../../reading/tokens/token.js';
import { raisedOrder } from '../../reading/vocabulary.js';
import { canonicalName, GREEK_NAMES } from '../../input/names.js';
import { isUnderEnd, type Entries, type Entry } from '../problem.js';
import { countMismatch } from '../scope.js';

export interface Tokenized extends Entry {
  readonly tokens: readonly Token[];
}

export interface Texts {
  readonly entries: Entries;
  readonly equations: readonly Tokenized[];
  /** Each with the variables of its integrals. */
  readonly conditions: readonly (Tokenized & { readonly dummies: readonly string[] })[];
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

/** In xy'' the unknown is the last letter. `others` are further names that may be factors. */
function unknownIn(
  word: string,
  defined: ReadonlySet<string>,
  others: readonly string[] = [],
): string {
  const [head, last] = [word.slice(0, -1), word.slice(-1)];
  if (!/[A-Za-z]/.test(last)) return word;
  const isFactor = (letter: string): boolean =>
    isUsualVariable(letter) || defined.has(letter) || others.includes(letter);
  if ([...head].every(isFactor) && !GREEK_NAMES.includes(word)) return last;
  // And in epsy'' a star is missing, which the message about that name will show.
  return defined.has(head) ? last : word;
}

/** The names that conditions, guesses and histories speak of as they would of an unknown. */
function subjectsOf({ entries, conditions }: Texts): Set<string> {
  const read = conditions.flatMap((condition) => {
    const { tokens, text, dummies } = condition;
    const isSubject = (i: number): boolean =>
      isUnderEnd(condition)
        ? i === 0 && isMark(tokens[1], '([=') && text.includes('=')
        : isMark(tokens[i + 1], '([');
    return tokens.filter(
      (token, i) => token.kind === 'name' && isSubject(i) && !dummies.includes(token.text),
    );
  });
  const keys = [...entries.guess, ...entries.history, ...entries.exact].flatMap(
    ({ name }) => name ?? [],
  );
  return new Set([...read.map(({ text }) => text), ...keys]);
}

const namesIn = (texts: readonly Tokenized[]): Set<string> =>
  new Set(texts.flatMap(({ tokens }) => tokens.map(({ text }) => text)));

/** The unknowns that the primes show. */
function primedNames(
  primed: readonly Word[],
  texts: Texts,
  subjects: ReadonlySet<string>,
  stated = '',
): string[] {
  const { defined, equations, conditions } = texts;
  if (equations.length > 1) {
    const letters = [stated, ...primed.map(({ name }) => unknownIn(name, defined))];
    const alone = namesIn([...equations, ...conditions]);
    // With a parameter c, cA' is a product only if A also stands by itself.
    return primed.map(({ name }) => {
      const last = unknownIn(name, defined, letters);
      return !subjects.has(name) && alone.has(last) && !defined.has(last) ? last : name;
    });
  }
  const [top] = primed.toSorted((p, q) => q.primes - p.primes || p.name.length - q.name.length);
  if (!top) return [];
  const main = unknownIn(top.name, defined);
  // Other primes are on products such as yy', or on names that the parser will refuse in their place.
  return [
    main,
    ...primed.map(({ name }) => name).filter((name) => subjects.has(name) && !name.endsWith(main)),
  ];
}

/** Adds the names whose derivatives are all written as y^(4), while equations lack an unknown. */
function addRaised(
  names: Set<string>,
  candidates: readonly Word[],
  { equations, defined }: Texts,
  subjects: ReadonlySet<string>,
): void {
  const rank = ({ name }: Word): number => (subjects.has(name) ? 0 : isUsualVariable(name) ? 2 : 1);
  for (const word of candidates.toSorted((p, q) => rank(p) - rank(q))) {
    if (names.size < equations.length && (rank(word) < 2 || names.size === 0))
      names.add(subjects.has(word.name) ? word.name : unknownIn(word.name, defined));
  }
}

/** The r of du/dr and of u(r - 1). */
const shownVariables = (equations: readonly Tokenized[], unknowns: ReadonlySet<string>): string[] =>
  equations.flatMap(({ tokens }) =>
    tokens.flatMap(
      ({ text, respectTo }, i) =>
        respectTo ?? (isMark(tokens[i - 1], '([') && unknowns.has(tokens[i - 2]?.text) ? text : []),
    ),
  );

/** Refuses a name with no derivative that the problem treats as an unknown, or needs as one. */
function checkAlgebraic(
  free: readonly Word[],
  isShort: boolean,
  { equations }: Texts,
  subjects: ReadonlySet<string>,
): void {
  const candidates = free.filter(
    ({ name }) => !isUsualVariable(name) || (isShort && subjects.has(name)),
  );
  const constraints = namesIn(
    equations.filter(({ tokens }) => tokens.every(({ primes }) => primes === 0)),
  );
  const word =
    candidates.find(({ name }) => subjects.has(name)) ??
    (isShort ? (candidates.find(({ name }) => constraints.has(name)) ?? candidates[0]) : undefined);
  if (!word) return;
  const advice = `; if ${word.name} is known, define it under "functions" or "parameters"`;
  throw new LayerfitError('unsupported', noDerivative(word.name) + advice, word.place);
}

function refuseCount(unknowns: readonly string[], primed: readonly Word[], texts: Texts): never {
  const { equations, conditions } = texts;
  const reason = countMismatch(equations.length, unknowns);
  for (const { path, text, tokens } of unknowns.length > equations.length ? equations : []) {
    const [, , third] = splitAt(tokens, '=');
    if (!third) continue;
    const advice = 'this text has more than one "=", so put a comma between its equations';
    const place = { path, text, index: third[0]?.index };
    throw new LayerfitError('invalid-problem', `${reason}; ${advice}`, place);
  }
  // A primed name that no condition speaks of is more likely a function that lacks its definition.
  const mentioned = namesIn(conditions);
  const stray = primed.findLast(({ name }) => unknowns.includes(name) && !mentioned.has(name));
  if (unknowns.length < equations.length || !stray)
    throw new LayerfitError('invalid-problem', reason, { path: [equations[0].path[0]] });
  throw new LayerfitError(
    'unknown-name',
    `${reason}, and a known ${stray.name} goes under "functions"`,
    stray.place,
  );
}

/** In the order in which they first appear. There are as many as equations. */
export function findUnknowns(texts: Texts): string[] {
  const { entries, equations, defined } = texts;
  const stated = canonicalName(entries.variable?.trim() ?? '');
  const words = wordsOf(texts);
  const subjects = subjectsOf(texts);
  const primed = words.filter(({ primes }) => primes > 0);
  const names = new Set(primedNames(primed, texts, subjects, stated));
  const open = words.filter(({ name }) => name !== stated && !isBuiltIn(name));
  addRaised(
    names,
    open.filter(({ isRaised }) => isRaised),
    texts,
    subjects,
  );
  if (names.size === 0 && equations.length === 1) return ['y'];

  const variables = [stated, ...shownVariables(equations, names)];
  const isLetter = (letter: string): boolean =>
    names.has(letter) ||
    defined.has(letter) ||
    isUsualVariable(letter) ||
    [...variables, 'e'].includes(letter);
  const isProduct = (name: string): boolean =>
    name.length > 1 && !names.has(name) && [...name].every(isLetter);
  const free = open.filter(
    ({ name }) => !names.has(name) && !variables.includes(name) && !isProduct(name),
  );
  checkAlgebraic(free, names.size < equations.length, texts, subjects);
  const appearing = words.flatMap(({ name }) => (isProduct(name) ? [...name] : [name]));
  const unknowns = [...new Set([...appearing.filter((name) => names.has(name)), ...names])];
  return unknowns.length === equations.length ? unknowns : refuseCount(unknowns, primed, texts);
}
