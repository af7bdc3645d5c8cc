/** Finds what a problem calls its unknowns and its variable, and refuses text that those make ambiguous. */
import { atPath, LayerfitError, type ErrorCode } from '../../../errors.js';
import { isMark, type Token } from '../../reading/tokens/token.js';
import { tokenize, typedTokens } from '../../reading/tokenize.js';
import { raisedOrder } from '../../reading/vocabulary.js';
import { canonicalName, quoted } from '../../input/names.js';
import { isUnderEnd, type Entries, type Entry } from '../problem.js';
import type { Names } from '../scope.js';
import { isEulersNumber } from './capital-e.js';
import { refuseKey } from './entries.js';
import { integralAround, integralsIn, type TypedIntegral } from './integrals.js';
import { findUnknowns, type Texts, type Tokenized } from './unknown-names.js';

export type Roles = Pick<Names, 'unknowns' | 'variable' | 'hasCapitalE'>;

const tokenizer =
  (isDefined: (name: string) => boolean) =>
  ({ path, text }: Entry): Tokenized => ({
    path,
    text,
    tokens: atPath(path, () => tokenize(text, true, isDefined)),
  });

const isDefinedIn =
  ({ parameters, functions, find }: Entries) =>
  (name: string): boolean =>
    parameters.has(name) || functions.has(name) || find.has(name);

/** An unknown may bear a name that another system has a meaning for, as in `D' = D(x)(1 - D)`. */
function claimedNames(entries: Entries): (name: string) => boolean {
  const isDefined = isDefinedIn(entries);
  const claimed = new Set([entries.variable?.trim()]);
  for (const { path, text } of entries.equations) {
    const [tokens] = atPath(path, () => typedTokens(text, true, isDefined));
    tokens.forEach((token, i) => {
      if (token.kind === 'name' && (token.primes > 0 || raisedOrder(tokens, i, isDefined)))
        claimed.add(token.text);
    });
  }
  return (name) => isDefined(name) || claimed.has(name);
}

function refuse(
  { path, text }: Entry,
  { index }: Token,
  reason: string,
  code: ErrorCode = 'syntax',
): never {
  throw new LayerfitError(code, reason, { path, text, index });
}

/** `curves` are the texts that may hold the variable, beside the equations and the ends. */
function findVariable(
  texts: Texts,
  curves: readonly Tokenized[],
  unknowns: readonly string[],
): string {
  const { entries, defined } = texts;
  const equation = texts.equations.flatMap(({ tokens }) => tokens);
  const ends = texts.conditions
    .filter(isUnderEnd)
    .flatMap(({ tokens, dummies }) => tokens.filter(({ text }) => !dummies.includes(text)));
  const isFree = (name: string): boolean =>
    !defined.has(name) && !['pi', 'e', ...unknowns].includes(name);
  const all = [...equation, ...ends, ...curves.flatMap(({ tokens }) => tokens)];
  const mentioned = (name: string): string | undefined =>
    isFree(name) && all.some(({ text }) => text === name) ? name : undefined;
  const argumentOf = (isCalled: (name: string) => boolean): string | undefined =>
    equation.find(
      ({ kind, text }, i) =>
        kind === 'name' &&
        isMark(equation[i - 1], '([') &&
        isCalled(equation[i - 2]?.text) &&
        '+-)]'.includes(equation[i + 1].text) &&
        isFree(text),
    )?.text;
  // In `u'' + a*u = 0` only the definition of a(r) shows the variable.
  const declared = equation
    .map(({ text }, i) =>
      isMark(equation[i + 1], '([') ? undefined : entries.functions.get(text)?.arguments,
    )
    .find((typed) => typed?.length === 1 && isFree(typed[0]))?.[0];
  // A stray letter is more often a forgotten parameter than the variable, so t alone is assumed.
  return (
    equation.find((token) => token.respectTo)?.respectTo ??
    mentioned('x') ??
    argumentOf((name) => unknowns.includes(name)) ??
    mentioned('t') ??
    argumentOf((name) => entries.functions.has(name)) ??
    declared ??
    texts.conditions
      .flatMap(({ tokens }) => tokens.flatMap(({ pointOf }) => pointOf ?? []))
      .find(isFree) ??
    (unknowns.includes('x') ? 't' : 'x')
  );
}

/** `hidden` are the arguments of a function, or the dummies of a text's integrals. */
function checkText(
  entry: Tokenized,
  entries: Entries,
  { unknowns, variable }: Roles,
  hidden: readonly string[] = [],
): void {
  const { tokens } = entry;
  const isConstant = (name: string): boolean =>
    (entries.parameters.has(name) || entries.find.has(name)) && !hidden.includes(name);
  const foreign = tokens.find(({ respectTo = variable }) => respectTo !== variable);
  if (foreign)
    refuse(
      entry,
      foreign,
      `the variable is ${variable}, so nothing can be differentiated by ${foreign.respectTo}`,
    );
  const point = tokens.find(({ pointOf = variable }) => pointOf !== variable);
  if (point)
    refuse(entry, point, `the variable is ${variable}, so a point is no value of ${point.pointOf}`);
  const quotient = tokens.find(
    ({ form, respectTo }) => form === 'quotient' && isConstant(`d${respectTo}`),
  );
  if (quotient)
    refuse(
      entry,
      quotient,
      `this is ambiguous, since d${variable} is a parameter: write ${unknowns[0]}', or put d${variable} in brackets`,
    );
  // Read as a product, a(x) would silently become a*x.
  tokens.forEach((token, i) => {
    const [opener, inner, closer] = tokens.slice(i + 1, i + 4).map(({ text }) => text);
    if (opener !== '(' || closer !== ')' || token.kind !== 'name' || !isConstant(token.text))
      return;
    const name = token.text;
    if (inner === variable || hidden.includes(inner))
      refuse(
        entry,
        token,
        `${name}(${inner}) is ambiguous, since ${name} is a constant: write ${name} or ${name}*${inner}`,
      );
  });
}

export function checkFunctionTexts(entries: Entries, roles: Roles): void {
  const isDefined = isDefinedIn(entries);
  for (const entry of entries.functions.values()) {
    const tokenized = tokenizer((name) => isDefined(name) || entry.arguments.includes(name));
    checkText(tokenized(entry), entries, roles, entry.arguments);
  }
}

/** The word `int` and each dummy say nothing of the unknowns or the variable, so numbers stand for them. */
const withoutIntegralWords = (
  equation: Tokenized,
  integrals: readonly TypedIntegral[],
): Tokenized => ({
  ...equation,
  tokens: equation.tokens.map((token) =>
    integrals.some(({ start }) => start === token.index && token.kind === 'name') ||
    token.text === integralAround(integrals, token.index)?.dummy
      ? { ...token, kind: 'number', text: '1' }
      : token,
  ),
});

export function detectNames(entries: Entries): Roles {
  const definitions = new Map<string, Entry>([
    ...entries.parameters,
    ...entries.functions,
    ...entries.find,
  ]);
  const defined = new Set(definitions.keys());
  const tokenized = tokenizer(claimedNames(entries));
  const equations = entries.equations.map(tokenized);
  // Even an unknown or the variable may be called int.
  const isTaken = (name: string): boolean =>
    defined.has(name) ||
    name === entries.variable?.trim() ||
    equations.some(({ tokens }) => tokens.some(({ text, primes }) => text === name && primes > 0));
  const conditions = entries.conditions.map(tokenized).map((condition) => ({
    ...condition,
    dummies: integralsIn(condition, condition.tokens, isTaken).map(({ dummy }) => dummy),
  }));
  const curves = [...entries.exact, ...entries.guess, ...entries.history].map(tokenized);
  const integrals = equations.map((equation) => integralsIn(equation, equation.tokens, isTaken));
  const plain = equations.map((equation, i) => withoutIntegralWords(equation, integrals[i]));
  const texts = { entries, equations: plain, conditions, defined };
  const unknowns = findUnknowns(texts);
  const stated = entries.variable;
  const variable =
    stated === undefined ? findVariable(texts, curves, unknowns) : canonicalName(stated.trim());
  if (variable === undefined || unknowns.includes(variable)) {
    const reason = `${quoted(stated ?? variable ?? '')} cannot be the variable${variable ? ', since it is an unknown; name another under "variable"' : ''}`;
    throw new LayerfitError('invalid-problem', reason, { path: ['variable'] });
  }
  for (const name of [...unknowns, variable]) {
    const role = entries.parameters.has(name)
      ? 'parameter'
      : entries.find.has(name)
        ? 'found constant'
        : 'function';
    const path = definitions.get(name)?.path;
    if (path)
      refuseKey(
        path,
        `${name} is the ${name === variable ? 'variable' : 'unknown'}, so it cannot be a ${role} too`,
      );
  }
  const bodies = [...entries.functions.values()].filter(({ text }) => text.includes('E'));
  const varying = [variable, ...unknowns, ...bodies.flatMap((body) => body.arguments)];
  const hasCapitalE = isEulersNumber(
    conditions,
    [...equations, ...curves, ...bodies.map(tokenized)],
    (name) => varying.includes(name),
  );
  const roles = { unknowns, variable, hasCapitalE };
  equations.forEach((entry, i) =>
    checkText(
      entry,
      entries,
      roles,
      integrals[i].map(({ dummy }) => dummy),
    ),
  );
  for (const entry of curves) checkText(entry, entries, roles);
  for (const entry of conditions) checkText(entry, entries, roles, entry.dummies);
  return roles;
}
