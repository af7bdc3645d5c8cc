/** Things side by side that were read as a product or a call, but may be neither. */
import { FUNCTIONS } from '../../expression/functions.js';
import type { Passage, Rule } from './passage.js';

/** As in (12), (2.1), (3a), (2-1) and the citation [12]. */
const LABEL = /^[([]\d{1,4}(?:[.-]\d{1,3})?(?:\*[a-d])?[)\]]$/;
const LONGEST_LABEL = 5;

const isLabel = (p: Passage): boolean =>
  p.isMark(0, '([') && p.partner(0) <= LONGEST_LABEL && LABEL.test(p.plain(0, p.partner(0)));

/** A real gap, and not just the `\left` of a bracket. */
const isApart = (p: Passage, offset: number): boolean => /[\s~&]|quad|\\[,;:]/.test(p.gap(offset));

const equationNumber: Rule = (p) => {
  if (!isLabel(p)) return;
  const last = p.partner(0);
  const [label, before] = [p.plain(1, last - 1), p.at(-1)];
  const other = 'the number of the equation, which must be left out';
  const isStatement = p.equals[0] >= 0;
  if (p.position === 0) {
    const isCoefficient = /^0/.test(label) || p.isMark(last + 1, '*/^=');
    if (!isStatement || !isApart(p, last + 1) || isCoefficient) return;
    return [0, last, `the ${p.isMark(last + 1, '+-') ? 'term' : 'factor'} ${label}`, other];
  }
  if (p.at(last + 1).kind !== 'end' || before.kind === 'function') return;
  // A web page may leave no gap at all.
  const isTight = !isApart(p, 0);
  if (isTight && (!isStatement || p.isCallable(before.text) || p.isMark(0, '['))) return;
  if (isTight && before.kind === 'number' && label.length === 1) return;
  if (/^0/.test(label) && p.gap(0).length < 2) return;
  if (!p.endsValue(-1) && !p.isMark(-1, '|')) return;
  // After a side that is 0 the two readings agree.
  if (before.kind === 'number' && Number(before.text) === 0 && p.isEdge(-2)) return;
  if (before.kind !== 'name') return [0, last, `the factor ${label}`, other];
  if (FUNCTIONS.has(before.text) && !p.roles.names.has(before.text)) return;
  if (!p.isCallable(before.text)) return [0, last, `the factor ${label}`, other];
  if (p.roles.isCondition && p.isUnknown(before.text)) return;
  return [0, last, `the argument of ${before.text}`, other];
};

/** `a[x]`, `k(y)` and `a(0)` where the name is a constant, and Maple's `D(y)(0)` where D is. */
const calledConstant: Rule = (p) => {
  const [{ kind, text: name }, inner] = [p.at(0), p.at(2)];
  if (kind !== 'name' || !p.isConstant(name) || FUNCTIONS.has(name)) return;
  if (!p.isMark(1, '([') || p.partner(1) !== 3 || inner.primes > 0 || p.isMark(4, '^')) return;
  if (inner.kind === 'number' ? isApart(p, 1) || inner.text.includes('.') : !p.varies(inner.text))
    return;
  const isOperator = /^(D|diff)$/.test(name) && p.isUnknown(inner.text);
  const other = isOperator ? `${inner.text}'` : `a function ${name}, though ${name} is a constant`;
  return [0, 3, `${name}*${inner.text}`, other];
};

/** `(k y')'(x)` and `(y - y')(2)`. */
const calledBracket: Rule = (p) => {
  const opener = p.isMark(1, "'") ? 2 : 1;
  if (!p.isMark(0, ')]') || !p.isMark(opener, '([') || p.partner(opener) !== opener + 2) return;
  const [from, { kind, text: point }] = [p.partner(0), p.at(opener + 1)];
  const isPoint = kind === 'number' ? !isApart(p, opener) && point !== '1' : p.isVariable(point);
  const head = p.at(from - 1);
  const isCall = head.kind === 'function' || p.isCallable(head.text) || FUNCTIONS.has(head.text);
  if (!isPoint || isCall || !p.holds(from, 0, p.isUnknown)) return;
  const bracket = p.plain(from, opener - 1);
  return [from, opener + 2, `${bracket}*${point}`, `the value of ${bracket} at ${point}`];
};

/** `y (1 - x)`. With the variable first, as in `y (x - 1)`, it is a shift as papers print it. */
const spacedArgument: Rule = (p) => {
  const { kind, text } = p.at(0);
  if (kind !== 'name' || !p.isCallable(text) || !p.isMark(1, '([') || !isApart(p, 1)) return;
  const last = p.partner(1);
  if (text === 'int' || p.roles.isCondition || p.at(2).kind !== 'number') return;
  if (!p.isMark(3, '+-') || !p.holds(2, last, p.varies)) return;
  const [name, bracket] = [p.plain(0), p.plain(1, last)];
  return [0, last, `${name}${bracket}, with the bracket as its argument`, `${name}*${bracket}`];
};

/** `y(0) = 1  y(1) = 2`, which is a chain with the product 1*y(1) in its middle. */
const runOnConditions: Rule = (p) => {
  const [first, last] = p.equals;
  if (!p.roles.isCondition || p.position < first || p.position > last) return;
  const startsLine = p.isMark(0, '+-') && p.gap(0).includes('\n');
  const isSigned = p.endsValue(-1) && (startsLine || (p.isMark(0, '-') && !p.at(1).spaced));
  if (!(isSigned || p.isJuxtaposed(0)) || !isApart(p, 0)) return;
  return [
    -1,
    Number(isSigned),
    isSigned ? (p.isMark(0, '+') ? 'a sum' : 'a difference') : 'a product',
    'the start of another condition, which needs a comma before it',
  ];
};

/** A soft hyphen is invisible, and some PDFs give one for a minus. `&&` joins two statements. */
const silentSign: Rule = (p) => {
  if (!p.isJuxtaposed(0)) return;
  const gap = p.gap(0);
  if (gap.includes('\u00AD'))
    return [-1, 0, 'a product', 'a difference, as it holds a soft hyphen'];
  if (!gap.includes('&') || gap.includes('\\\\')) return;
  return [-1, 0, 'a product', 'two statements; a range is one chain, as in 0 < x < 1'];
};

/** MATLAB's `a\x` divides x by a. In LaTeX, `\x` may be a macro and `\ ` is a gap. */
const leftDivision: Rule = (p) => {
  if (!p.isJuxtaposed(0)) return;
  const { text } = p.at(0);
  // Not so for \frac{dy}{dx} and \dot y, whose token is y.
  const isCommand = /^\\(\w+)/.exec(p.typed(0))?.[1] === text;
  const isDoubtful = p.isMatlab
    ? isCommand || p.gap(0).trim() === '\\'
    : isCommand && text.length === 1 && p.roles.names.has(text);
  if (!isDoubtful) return;
  const [from, last] = [p.startOfBase(-1), p.partner(FUNCTIONS.has(text) ? 1 : 0)];
  const [left, right] = [p.plain(from, -1), p.plain(0, last)];
  return [from, last, `${left}*${right}`, `${right}/${left}`];
};

/** `a -- b` is LaTeX's dash, and some books repeat a sign where the line breaks. */
const doubledMinus: Rule = (p) => {
  if (!p.isMark(0, '-') || !p.isMark(1, '-')) return;
  const isDash = !p.at(1).spaced && p.at(2).spaced;
  return isDash || p.gap(1).includes('\\\\') ? [0, 1, '+', '-'] : undefined;
};

export const BRACKET_RULES: readonly Rule[] = [
  equationNumber,
  calledConstant,
  calledBracket,
  spacedArgument,
  silentSign,
  leftDivision,
  doubledMinus,
  runOnConditions,
];
