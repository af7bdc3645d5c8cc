/** Rational operators, such as D2(y)/(1 + h^2/12*D2): their denominators are cleared. */
import { Atoms } from '../algebra/atoms.js';
import { EXPANSION_CHECK, expand } from '../cas/expand.js';
import { productOf } from '../algebra/factor.js';
import { Ratio } from '../algebra/ratio.js';
import { LayerfitError } from '../../errors.js';
import { add, mul, sub, sum, sym, ZERO, type Expr } from '../../language/expression/expr.js';
import { dependsOn, substitute } from '../../language/expression/traverse.js';
import { mapPoints, pointOf, UNKNOWN, valueAt } from '../declaration/symbols.js';
import { OPERATOR } from '../declaration/vocabulary.js';
import type { Context } from '../context/context.js';
import type { Differences } from './differences.js';
import { CHAIN_RULE, LOWER_TERMS, totalDerivative } from './equation.js';

function refuse(reason: string): never {
  throw new LayerfitError('invalid-scheme', `a row with the bare operator ${OPERATOR} ${reason}`);
}

/** What D2 makes of a*y' + b*y beyond what it makes with a and b held fixed. */
function productRuleTerms(atoms: Atoms): Expr {
  const held = mapPoints(LOWER_TERMS, ({ name, primes }) =>
    name === UNKNOWN ? valueAt(name, primes + 2) : undefined,
  );
  return atoms.tidy(sub(totalDerivative(totalDerivative(LOWER_TERMS)), held));
}

export function clearOperators(residual: Expr, context: Context, differences: Differences): Expr {
  if (!dependsOn(residual, OPERATOR)) return residual;
  const { declaration, notebook } = context;
  context.used.add('product-rule');
  const atoms = new Atoms();
  const asDerivatives = new Map([1, 2].map((n) => [`D${n}(${UNKNOWN})`, valueAt(UNKNOWN, n)]));
  const row = atoms.toRatio(substitute(residual, asDerivatives));
  const denominator = productOf(row.bottom.filter((p) => p.symbols.includes(OPERATOR)));
  const constant = Ratio.of(denominator.coefficient(OPERATOR, 0));
  if (row.top.span(OPERATOR)[0] < 0) refuse('needs a constant term in each denominator');
  const multiplier = Ratio.of(denominator).div(constant);
  const { value: cleared, by } = expand(atoms, atoms.toExpr(row.mul(multiplier)));

  const isOperand = (symbol: string): boolean =>
    [UNKNOWN, 'f'].includes(pointOf(symbol).name) || differences.definitions.has(symbol);
  const terms = cleared
    .groupedBy((symbol) => symbol === OPERATOR || isOperand(symbol))
    .map(([power, factor]) => {
      const [times] = power.span(OPERATOR);
      const operand = atoms.toExpr(power.coefficient(OPERATOR, times));
      const { name, primes, at } = pointOf(operand.kind === 'symbol' ? operand.name : '');
      if (!times) return mul(atoms.toExpr(factor), operand);
      if (`${at}` !== '0' || (name !== UNKNOWN && name !== 'f'))
        refuse('may apply it to y, D1(y), D2(y) and f at the node alone');
      const applied =
        name === UNKNOWN
          ? valueAt(name, primes + 2 * times)
          : differences.central(2, valueAt(name, primes + 2 * times - 2));
      return mul(atoms.toExpr(factor), applied);
    });
  const result = atoms.tidy(sum(terms));
  notebook.note({
    kind: 'substitution',
    title: 'Denominators cleared',
    text: 'The row is multiplied by the operator P, with a and b held at the node. Repeated differences of y are read as derivatives; those of f keep one difference.',
    by,
    ownPart: 'finds P and applies it',
    check: EXPANSION_CHECK,
    formulas: [
      { left: sym('P'), right: atoms.tidy(atoms.toExpr(multiplier)) },
      { left: result, right: ZERO },
    ],
  });
  if (declaration['product-rule'] === false) return result;

  const weight = Ratio.of(denominator.coefficient(OPERATOR, 1)).div(constant);
  const lost = mul(atoms.toExpr(weight), productRuleTerms(atoms));
  notebook.note({
    kind: 'substitution',
    title: 'The product rule',
    text: 'Holding a and b fixed under P lost the terms L, which are added to the left side.',
    by: 'mathjs',
    ownPart: CHAIN_RULE,
    check: 'each derivative agrees with exact automatic differentiation',
    formulas: [{ left: sym('L'), right: lost }],
  });
  return add(result, lost);
}
