/** Integrals in x of polynomials times exponentials and waves, by nerdamer. */
import { LayerfitError } from '../../errors.js';
import { derivative } from '../../language/expression/derivative.js';
import { call, mul, num, pow, product, sub, sum, sym } from '../../language/expression/expr.js';
import type { Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { dependsOn, substitute } from '../../language/expression/traverse.js';
import { Atoms } from '../algebra/atoms.js';
import { allVanish, related } from '../algebra/exponentials.js';
import type { Monomial } from '../algebra/polynomial.js';
import { Ratio } from '../algebra/ratio.js';
import { Conversation, workerOf, type Answer } from './nerdamer.js';

export const INTEGRAL_CHECK = 'differentiated again, each integral gives its integrand exactly';

const x = sym('x');

function refuse(e: Expr): never {
  throw new LayerfitError(
    'unsupported',
    `${printText(e)} cannot be integrated exactly: an integrand may hold powers of x, and exponentials and waves of multiples of x`,
  );
}

/** The integral of a product of such functions, which has its exponentials joined into one. */
function primitiveOf(atoms: Atoms, monomial: Monomial, inlined: (e: Expr) => Expr): Answer<Expr> {
  const talk = new Conversation(atoms);
  const variable = talk.nameOf('x');
  const [factors, texts, rates]: [Expr[], string[], Expr[]] = [[], [], []];
  for (const [symbol, exponent] of monomial) {
    const e = atoms.meaningOf(symbol);
    const rate = e.kind === 'call' ? derivative(e.args[0], 'x') : num(0);
    const name = e.kind === 'call' && !dependsOn(rate, 'x') ? e.name : symbol;
    if (name === 'exp') rates.push(mul(num(exponent), rate));
    else if (exponent < 0 || !['x', 'sin', 'cos'].includes(name)) refuse(pow(e, num(exponent)));
    else {
      const wave = `${name}(${talk.hide(rate, printText(rate))}*${variable})`;
      texts.push(`${name === 'x' ? variable : wave}^${exponent}`);
      factors.push(pow(e, num(exponent)));
    }
  }
  const rate = atoms.tidy(sum(rates));
  if (!atoms.toRatio(inlined(rate)).isZero) {
    texts.push(`e^(${talk.hide(rate)}*${variable})`);
    factors.push(call('exp', mul(rate, x)));
  }
  const request = `integrate(${texts.join('*') || '1'},${variable})`;
  return talk.ask('integrate over a cell', [request], ([answer]) =>
    allVanish(atoms, [sub(derivative(answer, 'x'), product(factors))]) ? answer : undefined,
  );
}

/** The integral over x from 0 to `length`. `inlined` writes out names, by which rates may cancel. */
export function integrate(
  integrand: Expr,
  length: Expr,
  inlined = (e: Expr): Expr => e,
): Answer<Expr> {
  const atoms = new Atoms();
  const [{ top, bottom }] = related(atoms, [integrand]);
  const varies = (symbol: string): boolean => dependsOn(atoms.meaningOf(symbol), 'x');
  const divisor = bottom.find((factor) => factor.symbols.some(varies));
  if (divisor) refuse(pow(atoms.toExpr(divisor), num(-1)));
  const answers = top.groupedBy(varies).map(([power, factor]) => {
    const { value, by } = primitiveOf(atoms, power.terms[0].monomial, inlined);
    const [end, start] = [length, num(0)].map((at) => substitute(value, new Map([['x', at]])));
    return { value: mul(atoms.toExpr(Ratio.of(factor, bottom)), sub(end, start)), by };
  });
  return { value: sum(answers.map(({ value }) => value)), by: workerOf(answers) };
}
