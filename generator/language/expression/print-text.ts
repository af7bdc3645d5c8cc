import { isNegated, PI, type Expr } from './expr.js';
import { isComparison, isPiecewise, linksOf, piecesOf } from './piecewise.js';
import { Rational } from './rational.js';

export const SUM = 1;
export const PRODUCT = 2;
export const POWER = 3;
export const ATOM = 4;

/** Short fractions print as fractions, and numbers that were typed as decimals as decimals. */
export function printNumber(value: Rational): string {
  const decimal = String(value.toNumber());
  // A long decimal may round to a short one.
  if (!/\d/.test(decimal) || !Rational.parse(decimal).equals(value)) return `${value}`;
  if (value.isInteger)
    return `${value}`.length > 15 && /^-?\de\+/.test(decimal) ? decimal : `${value}`;
  const terminates = 10n ** 40n % value.d === 0n;
  return terminates && value.d % 5n === 0n && decimal.length < 17 ? decimal : `${value}`;
}

/** How tightly an expression holds together when printed. */
export function precedence(e: Expr): number {
  if (e.kind === 'number' && !isNegated(e))
    return printNumber(e.value).includes('/') ? PRODUCT : ATOM;
  if (e.kind === '+' || e.kind === '-' || isNegated(e)) return SUM;
  if (e.kind === '*' || e.kind === '/') return PRODUCT;
  return e.kind === '^' ? POWER : ATOM;
}

/** Text that the parser reads back as the same expression. */
export function printText(root: Expr, nameOf: (symbol: string) => string = (name) => name): string {
  const within = (e: Expr, least: number): string =>
    precedence(e) < least ? `(${print(e)})` : print(e);
  const print = (e: Expr): string => {
    if (isComparison(e)) {
      const links = linksOf(e);
      const rest = links.map(({ name, args }) => ` ${name} ${print(args[1])}`);
      return print(links[0].args[0]) + rest.join('');
    }
    if (isPiecewise(e)) {
      const { cases, otherwise } = piecesOf(e);
      const args = [...cases.flatMap(({ value, condition }) => [value, condition]), otherwise];
      return `${e.name}(${args.map(print).join(', ')})`;
    }
    switch (e.kind) {
      case 'number':
        return printNumber(e.value);
      case 'symbol':
        return e.name === PI ? 'pi' : nameOf(e.name);
      case 'negate':
        return `-${within(e.operand, PRODUCT)}`;
      case 'call':
        return `${e.name}(${e.args.map(print).join(', ')})`;
      case '+':
      case '-':
        return `${print(e.left)} ${e.kind} ${within(e.right, PRODUCT)}`;
      case '*':
        return `${within(e.left, PRODUCT)}*${within(e.right, PRODUCT)}`;
      case '/':
        return `${within(e.left, PRODUCT)}/${within(e.right, POWER)}`;
      case '^':
        return `${within(e.left, ATOM)}^${within(e.right, ATOM)}`;
    }
  };
  return print(root);
}
