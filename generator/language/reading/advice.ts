/** What to write instead of a name that is unknown, a missing operator or a call that is not understood. */
import { suggestion } from '../input/names.js';
import { FUNCTIONS } from '../expression/functions.js';
import { PIECEWISE } from '../expression/piecewise.js';
import { isCloser, isWholeNumber, type Token } from './tokens/token.js';

interface Known {
  readonly names: ReadonlySet<string>;
  readonly unknowns?: ReadonlySet<string>;
  readonly conditional?: boolean;
  readonly foreign?: boolean;
}

/** For a word that belongs to another notation. A similar name, or a value for it, would not help. */
function foreignAdvice({ text: name, index, end }: Token, text: string, known: Known): string {
  const [before, after] = [text.slice(Math.max(0, index - 2), index), text.slice(end, end + 20)];
  const unknowns = [...(known.unknowns ?? [])];
  const followsNumber = /[\d.] ?$/.test(before);
  const exponent = followsNumber && /^[EdD]$/.test(name) && /^ ?[-+−–] ?\d/.test(after);
  if (name === 'E')
    return `; write e for Euler's number${exponent ? ', a number as 1.5e-3' : ''}, or define E under "parameters"`;
  if (exponent) return `; write a number as 1.5e-3, or define ${name} under "parameters"`;
  if (followsNumber && name === 'x10') return '; write "*" for times, as in 1.5*10^-3';
  const [, differentiated] = /^(?:D\d?|d\d?)(.+)$/.exec(name) ?? [];
  const isOperator = /^(?:d|D|Derivative)$/.test(name) && /^[([^]/.test(after);
  if (unknowns.length > 0 && (isOperator || unknowns.includes(differentiated)))
    return `; write a derivative with primes, as in ${unknowns[0]}'' or (k*${unknowns[0]}')', or define ${name} under "${after.startsWith('(') ? 'functions' : 'parameters'}"`;
  if (/^sinc$/i.test(name)) return '; systems differ on it, so write sin(x)/x or sin(pi*x)/(pi*x)';
  if (/^(?:Degree|a?(?:sin|cos|tan)d)$/.test(name))
    return '; angles are in radians, so write sin(30*pi/180)';
  if (/^(?:sum|cumsum|quad|integral)$/.test(name) && after.startsWith('('))
    return '; an integral is written int(integrand, s, from, to)';
  if (
    /^(?:at|on|for|if|in|when|where|and|or)$/.test(name) &&
    / $/.test(before) &&
    /^ \S/.test(after)
  )
    return '; leave out the words: a point is written as in y(0) = 1, and a choice with piecewise';
  const [, base, power] = /^(\w+?)([2-9])$/.exec(name) ?? [];
  const isNumbered = [...known.names].some(
    (other) => other.slice(0, -1) === base && /\d$/.test(other),
  );
  if (!isNumbered && (known.names.has(base) || base === 'pi'))
    return `; write a power as ${base}^${power}, or define ${name} under "parameters"`;
  return '';
}

/** In `sin2x` and `sin2(x)` the number has lost its height, or the argument its brackets. */
function numberedFunction(name: string, names: ReadonlySet<string>): string {
  const [, head, number, tail] = /^([a-z]+)([2-9]|[1-9]\d)([A-Za-z]*)$/.exec(name) ?? [];
  if (!FUNCTIONS.has(head) || FUNCTIONS.get(head)?.length !== 1) return '';
  if (/^a(rc)?tan2$/.test(name)) return '; write atan(y/x), where x is positive';
  const x = names.has(tail) ? tail : 'x';
  if (head === 'log') return `; write log(${x})/log(${number}) for a base, or log(${number}*${x})`;
  if (head === 'exp') return `; write exp(${number}*${x}), or ${number}^${x}`;
  return `; write ${head}(${x})^${number} for a power, or ${head}(${number}*${x})`;
}

/** `hint` is what the kind of text would say, for want of anything closer. */
export function adviceOn(token: Token, text: string, known: Known, hint = ''): string {
  const { text: name, isWhole } = token;
  const { names, conditional } = known;
  const foreign = known.foreign && foreignAdvice(token, text, known);
  if (foreign) return foreign;
  const words = [...names, ...FUNCTIONS.keys(), 'pi', ...(conditional ? [PIECEWISE] : [])];
  // In `epsy` and `sinx` two known words have run together.
  const head = words.find((word) => name.startsWith(word) && names.has(name.slice(word.length)));
  if (head === undefined) return numberedFunction(name, names) || suggestion(name, words) || hint;
  if (isWhole) return hint;
  const tail = name.slice(head.length);
  return `; did you mean "${FUNCTIONS.has(head) ? `${head}(${tail})` : `${head}*${tail}`}"?`;
}

export function surplusIn(name: string, count: number): string {
  if (/^(log|ln)$/.test(name) && count === 2)
    return '; systems differ on which of two is the base, so write log(x)/log(b); a decimal mark is a point';
  if (/^a(rc)?tan$/i.test(name) && count === 2)
    return '; systems differ on the order of two, so write atan(y/x); a decimal mark is a point';
  return '; a decimal mark is a point, as in 0.5';
}

/** For `tan^-1 x`. `power` follows the minus. */
export function negativePowerOf(name: string, power: Token): string {
  const n = power.kind === 'number' ? power.text : 'n';
  const inverse = n === '1' && FUNCTIONS.has(`a${name}`) ? `a${name}(x), or ` : '';
  return `a negative power of a function is ambiguous: write ${inverse}1/${name}(x)${n === '1' ? '' : `^${n}`}`;
}

/** For the number at `at`, which follows a value. */
export function missingOperator(tokens: readonly Token[], at: number): string {
  const reason = 'an operator is missing before this number';
  const [before, { text: number }] = [tokens[at - 1], tokens[at]];
  const factor = tokens[at - 2];
  if (/^[xX]$/.test(before.text) && factor?.kind === 'number' && /^10/.test(number))
    return `${reason}; if ${before.text} means times, write "*", as in ${factor.text}*10^n`;
  if (before.kind === 'number') {
    if (number === '.10') return `${reason}; a dot is not times, so write ${before.text}*10^n`;
    const isGroup = /^\d{3}(?:\.|$)/.test(number) && !/e/i.test(before.text);
    if (!isGroup || factor?.text === '^') return reason;
    return `${reason}; if it is one number, leave out the gap, as in ${before.text}${number}`;
  }
  const isBase = isCloser(before) || before.kind === 'name';
  return isBase && isWholeNumber(tokens[at])
    ? `${reason}; write ^${number} for a power, or *${number} for a product`
    : reason;
}
