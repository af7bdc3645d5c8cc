/** Finds what a problem calls its unknown and its variable. */
import { atPath, LayerfitError } from '../../errors.js';
import { canonicalName, GREEK_NAMES, quoted } from '../input/names.js';
import { tokenize, type Token } from '../expression/tokenize.js';
import type { Problem } from './problem.js';

function findUnknown(tokens: readonly Token[], parameters: ReadonlySet<string>): string {
  const primed = tokens.filter(
    (token) => token.kind === 'name' && token.primes > 0 && !parameters.has(token.text),
  );
  const [name = 'y'] = primed
    .sort((p, q) => q.primes - p.primes || p.text.length - q.text.length)
    .map((token) => token.text);
  // In xy'' the unknown is the last letter.
  const joined = [...name.slice(0, -1)].every(
    (letter) => letter === 'x' || letter === 't' || parameters.has(letter),
  );
  if (joined && !GREEK_NAMES.includes(name)) return name.slice(-1);
  // And in epsy'' a star is missing, which the message about that name will show.
  return parameters.has(name.slice(0, -1)) ? name.slice(-1) : name;
}

/** `texts` holds the problem's entries by key. */
export function detectNames(
  texts: ReadonlyMap<string, string>,
  parameters: ReadonlySet<string>,
  stated?: string,
): Problem['names'] {
  const tokensOf = new Map(
    [...texts].map(([key, text]) => [key, atPath([key], () => tokenize(text))]),
  );
  const equation = tokensOf.get('equation') ?? [];
  const unknown = findUnknown(equation, parameters);
  const isFree = (token: Token): boolean =>
    token.kind === 'name' &&
    !parameters.has(token.text) &&
    !['pi', 'e', unknown].includes(token.text);
  const mentioned = (name: string): boolean =>
    [...tokensOf.values()].flat().some((token) => isFree(token) && token.text === name);
  const argument = equation.find(
    (token, i) =>
      isFree(token) &&
      equation[i - 1]?.text === '(' &&
      equation[i - 2]?.text === unknown &&
      '+-)'.includes(equation[i + 1].text),
  );
  // A stray letter is more often a forgotten parameter than the variable, so t alone is assumed.
  const variable =
    stated === undefined
      ? (equation.find((token) => token.respectTo)?.respectTo ??
        (mentioned('x')
          ? 'x'
          : (argument?.text ?? (mentioned('t') || unknown === 'x' ? 't' : 'x'))))
      : canonicalName(stated.trim());
  if (variable === undefined || variable === unknown) {
    throw new LayerfitError(
      'invalid-problem',
      `${quoted(stated ?? unknown)} cannot be the variable`,
      { path: ['variable'] },
    );
  }
  for (const [name, role] of [
    [unknown, 'unknown'],
    [variable, 'variable'],
  ]) {
    if (parameters.has(name)) {
      throw new LayerfitError(
        'invalid-problem',
        `${name} is the ${role}, so it cannot be a parameter too`,
        { path: ['parameters', name], inKey: true },
      );
    }
  }
  for (const [key, tokens] of tokensOf) {
    const foreign = tokens.find(({ respectTo = variable }) => respectTo !== variable);
    if (foreign) {
      throw new LayerfitError(
        'syntax',
        `the variable is ${variable}, so nothing can be differentiated by ${foreign.respectTo}`,
        { path: [key], text: texts.get(key), index: foreign.index },
      );
    }
    const quotient = tokens.find(({ respectTo }) => respectTo && parameters.has(`d${respectTo}`));
    if (quotient) {
      throw new LayerfitError(
        'syntax',
        `this is ambiguous, since d${variable} is a parameter: write ${unknown}', or put d${variable} in brackets`,
        { path: [key], text: texts.get(key), index: quotient.index },
      );
    }
    // Read as a product, a(x) would silently become a*x.
    const misread = tokens.find(
      (token, i) =>
        parameters.has(token.text) &&
        tokens
          .slice(i + 1, i + 4)
          .map(({ text }) => text)
          .join('') === `(${variable})`,
    );
    if (misread) {
      const { text: name, index } = misread;
      throw new LayerfitError(
        'syntax',
        `${name}(${variable}) is ambiguous, since ${name} is a constant: write ${name} or ${name}*${variable}`,
        { path: [key], text: texts.get(key), index },
      );
    }
  }
  return { unknown, variable };
}
