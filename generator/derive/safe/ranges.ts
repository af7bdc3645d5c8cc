/**
 * A quotient of exponentials of several arguments, with a form for each range of each. Near 0 an
 * exponential is the head of its series and a tail, so that the heads cancel exactly; elsewhere it is
 * written in exp(-abs(z)), which cannot overflow.
 */
import { call, neg, ONE, ZERO, type Expr } from '../../language/expression/expr.js';
import { less } from '../../language/expression/piecewise.js';
import { EXP, rootIn, Z } from '../algebra/argument.js';
import type { Atoms } from '../algebra/atoms.js';
import { definiteSign, isPositive } from '../algebra/positive-symbols.js';
import { Ratio } from '../algebra/ratio.js';
import { taylorFactor } from '../algebra/series.js';
import type { Definitions } from '../context/definitions.js';
import { choice } from '../context/switches.js';
import type { SafeForms } from './safe-forms.js';

export interface Tools {
  readonly atoms: Atoms;
  readonly names: Definitions;
  readonly forms: SafeForms;
  /** How many terms the head of a series has. */
  readonly terms: number;
}

export interface Variable {
  /** The symbol of its exponential. */
  readonly exp: string;
  readonly z: Ratio;
  /** True if it is no larger in size than the one before it. */
  readonly isSmaller?: boolean;
}

/** 0 near 0, else the sign. */
type Range = -1 | 0 | 1;

function exponentialIn(range: Range, z: Ratio, named: Expr, tools: Tools): Ratio {
  const { atoms, names, forms, terms } = tools;
  if (range !== 0) {
    const decay = names.abbreviate('w_', call('exp', neg(call('abs', named))));
    return atoms.toRatio(decay).pow(-range);
  }
  const headAt = (at: Ratio): Ratio[] =>
    Array.from({ length: terms }, (_, k) => taylorFactor(at, k));
  const rest = Ratio.symbol(EXP).sub(Ratio.sum(headAt(Ratio.symbol(Z))));
  const tail = atoms.toRatio(names.abbreviate('phi_', forms.overLeadingTerm(rest, named)));
  return Ratio.sum([...headAt(z), taylorFactor(z, terms).mul(tail)]);
}

/** Where an argument holds k = sqrt(-b/eps), b is written in k, so that powers of k can cancel. */
export function inRates(value: Ratio, variables: readonly Variable[], atoms: Atoms): Ratio {
  return [...new Set(variables.flatMap(({ z }) => z.symbols))].reduce((current, symbol) => {
    const meaning = atoms.meaningOf(symbol);
    if (meaning.kind !== 'call' || meaning.name !== 'sqrt') return current;
    const relation = atoms.toRatio(meaning.args[0]).sub(Ratio.symbol(symbol, 2)).top;
    const [name] = relation.symbols.filter((other) => other !== symbol && !isPositive(other));
    const root = relation.terms.length === 2 && name && rootIn(relation, name);
    return root ? current.substitute(new Map([[name, root]])) : current;
  }, value);
}

export function byRanges(
  value: Ratio,
  variables: readonly Variable[],
  tools: Tools,
  previous?: { z: Ratio; range: Range },
): Expr {
  const { atoms, names } = tools;
  const [first, ...rest] = variables;
  if (!first) return atoms.toExpr(value);
  const { exp, z, isSmaller } = first;
  const named = names.abbreviate('z_', atoms.toExpr(z));
  const within = (range: Range): Expr => {
    const put = value.substitute(new Map([[exp, exponentialIn(range, z, named, tools)]]));
    return byRanges(put, rest, tools, { z, range });
  };
  if (isSmaller && previous?.range === 0) return within(0);
  const known = previous ? previous.range * definiteSign(z.div(previous.z)) : 0;
  const far = known ? within(known as Range) : choice(within(1), less(ZERO, named), within(-1));
  return choice(within(0), less(call('abs', named), ONE), far);
}
