/** `diff(y, x$2)`, `D[y[x], {x, 2}]` and `y.diff(x).subs(x, 0)`, to the tokens of `y''` and `y'(0)`. */
import { LIMITS } from '../../../limits.js';
import { FUNCTIONS } from '../../expression/functions.js';
import {
  bracketed,
  isMark,
  isName,
  isWholeNumber,
  itemsOf,
  madeAt,
  type Token,
} from '../tokens/token.js';

export type Refuse = (reason: string, token: Token, code?: 'syntax' | 'unsupported') => never;

const FORMS = "write it with primes, as in y'', or as diff(y, x, 2)";

/** The order and the variable in `x, x`, `x, 2`, `x$2`, `{x, 2}` or `2`. A `$` leaves no token. */
function orderOf(specs: readonly Token[][], head: Token, refuse: Refuse): [number, string?] {
  const words = specs.flat().filter((token) => !isMark(token, '([{,}])'));
  let [order, variable]: [number, string?] = [words.length > 0 ? 0 : 1];
  words.forEach((word, i) => {
    if (isName(word)) {
      if (word.text !== (variable ??= word.text))
        refuse('a problem has one variable, so it can have no mixed derivative', word);
      order++;
    } else if (isWholeNumber(word) && (isName(words[i - 1]) || words.length === 1))
      order += Number(word.text) - Number(i > 0);
    else refuse(`the order of a derivative is a whole number: ${FORMS}`, word);
  });
  return [checkedOrder(order, head, refuse), variable];
}

export const checkedOrder = (order: number, head: Token, refuse: Refuse): number =>
  order <= LIMITS.order
    ? order
    : refuse(`a derivative may be of order ${LIMITS.order} at most`, head, 'unsupported');

/** The name in `y` or `y(x)`, and that x. */
function curveIn([name, ...rest]: readonly Token[]): [name: Token, argument?: Token] | undefined {
  if (name?.kind !== 'name' || FUNCTIONS.has(name.text)) return undefined;
  if (rest.length === 0) return [name];
  const isApplied = rest.length === 3 && isMark(rest[0], '([') && isName(rest[1]);
  return isApplied ? [name, rest[1]] : undefined;
}

export function differentiated(
  [operand, ...specs]: readonly Token[][],
  head: Token,
  refuse: Refuse,
): Token[] {
  if (operand.length === 0) refuse(`this derivative is empty: ${FORMS}`, head);
  const [order, variable] = orderOf(specs, head, refuse);
  const [name, argument] = curveIn(operand) ?? [];
  if (name && argument && variable && argument.text !== variable)
    refuse(
      `${name.text}(${argument.text}) is differentiated by ${variable}, which it does not hold`,
      argument,
    );
  const isAgreed = !variable || (name?.respectTo ?? variable) === variable;
  if (name && name.text !== variable && isAgreed) {
    // In y'(s) the argument tells the variable, which may be that of an integral.
    const respectTo = name.respectTo ?? (argument ? undefined : variable);
    const primed = { ...name, primes: name.primes + order, respectTo, spaced: head.spaced };
    return [
      { ...primed, form: name.form === 'quotient' ? name.form : 'call' },
      ...operand.slice(1),
    ];
  }
  const [opener, ...rest] = bracketed(head, [operand]);
  const prime = madeAt(operand[operand.length - 1], 'mark', "'");
  return [
    { ...opener, spaced: head.spaced },
    ...rest,
    { ...prime, primes: order, respectTo: variable, form: 'call' },
  ];
}

const AT_POINTS = "write each unknown with its point, as in y'(0) + y(0)";

/** Chebfun's `feval(diff(u), 0)`. */
export function evaluated(
  [operand, ...points]: readonly Token[][],
  head: Token,
  refuse: Refuse,
): Token[] {
  const isPlain = operand.length === 1 && curveIn(operand);
  return isPlain ? [...operand, ...bracketed(head, points)] : refuse(AT_POINTS, head);
}

/** `y'(x)` where x is `point`. */
export function substituted(
  operand: readonly Token[],
  [variable, point, ...others]: readonly Token[][],
  head: Token,
  refuse: Refuse,
): Token[] {
  const [inner, ...more] = itemsOf(operand) ?? [operand];
  const [name, argument] = curveIn(inner) ?? [];
  const isPlain = variable.length === 1 && isName(variable[0]) && more.length + others.length === 0;
  if (!name || !isPlain || !point?.length || (argument && argument.text !== variable[0].text))
    return refuse(AT_POINTS, head);
  return [{ ...name, pointOf: variable[0].text }, ...bracketed(head, [point])];
}
