/** The identities that atoms do not know of themselves: what the square of each one is. */
import { add, call, num, ONE, pow, sub, type Expr } from '../../language/expression/expr.js';
import type { Atoms } from './atoms.js';
import { productOf } from './factor.js';
import type { Polynomial } from './polynomial.js';
import { Ratio } from './ratio.js';

const squared = (e: Expr): Expr => pow(e, num(2));

const SQUARES = new Map<string, (u: Expr) => Expr>([
  ['sqrt', (u) => u],
  ['abs', squared],
  ['sign', () => ONE],
  ['cos', (u) => sub(ONE, squared(call('sin', u)))],
  ['cosh', (u) => add(ONE, squared(call('sinh', u)))],
]);

/** Leaves at most the first power of a symbol, above the line and in each factor below it. */
export function withSquare(value: Ratio, name: string, square: Ratio): Ratio {
  const within = (p: Polynomial): Ratio =>
    Ratio.sum(
      p
        .groupedBy((symbol) => symbol === name)
        .map(([power, factor]) => {
          const [exponent] = power.span(name);
          const pairs = Math.trunc(exponent / 2);
          return Ratio.of(factor)
            .mul(square.pow(pairs))
            .mul(Ratio.symbol(name, exponent - 2 * pairs));
        }),
    );
  return value.bottom.reduce((total, factor) => total.div(within(factor)), within(value.top));
}

/** Where both occur, abs(u) is written u*sign(u). */
function withSigns(atoms: Atoms, value: Ratio): Ratio {
  const values = value.symbols.flatMap((name): [string, Ratio][] => {
    const meaning = atoms.meaningOf(name);
    if (meaning.kind !== 'call' || meaning.name !== 'abs') return [];
    const [u, sign] = [meaning.args[0], call('sign', meaning.args[0])].map(atoms.toRatio);
    return value.symbols.includes(sign.symbols[0]) ? [[name, u.mul(sign)]] : [];
  });
  return values.length ? value.substitute(new Map(values)) : value;
}

export function reduced(atoms: Atoms, given: Ratio): Ratio {
  const value = withSigns(atoms, given);
  return value.symbols.reduce((current, name) => {
    const meaning = atoms.meaningOf(name);
    const square = meaning.kind === 'call' && SQUARES.get(meaning.name)?.(meaning.args[0]);
    return square ? withSquare(current, name, atoms.toRatio(square)) : current;
  }, value);
}

export const isRoot = (symbol: string): boolean => symbol.startsWith('~sqrt(');

/** Divisors that hold a root are multiplied out, where that removes it. */
export function rationalised(atoms: Atoms, value: Ratio): Ratio {
  const rooted = value.bottom.filter((factor) => factor.symbols.some(isRoot));
  const joined = reduced(atoms, Ratio.of(productOf(rooted)));
  if (rooted.length < 2 || joined.symbols.some(isRoot)) return value;
  const others = value.bottom.filter((factor) => !rooted.includes(factor));
  return Ratio.of(value.top, others).div(joined);
}

/** Negative powers are cleared beforehand, since they would hide a square. */
export const vanishes = (atoms: Atoms, value: Ratio): boolean =>
  value.isZero || reduced(atoms, Ratio.of(value.top.primitive)).isZero;
