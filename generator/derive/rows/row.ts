/** From the declared row to its four parts, through each substitution that it asks for. */
import type { Answer } from '../cas/nerdamer.js';
import { atPath, LayerfitError } from '../../errors.js';
import { sub, sym, ZERO, type Expr } from '../../language/expression/expr.js';
import { parseEquation } from '../../language/expression/parse.js';
import { symbolsOf } from '../../language/expression/traverse.js';
import { mapPoints, symbolAt, UNKNOWN } from '../declaration/symbols.js';
import { INDEX_NAMES } from '../declaration/vocabulary.js';
import { collectRow } from './collect-row.js';
import type { Context } from '../context/context.js';
import { Differences } from './differences.js';
import { eliminate, leftSide, restricted } from './equation.js';
import { Locals } from './locals.js';
import { clearOperators } from './operators.js';
import type { Parts } from '../declaration/parts.js';
import { splineWriter } from '../cells/spline.js';

function refuse(reason: string): never {
  throw new LayerfitError('invalid-scheme', reason);
}

/** A y' or y'' that is still there becomes its central difference. */
function discretised(residual: Expr, differences: Differences): Expr {
  return mapPoints(residual, ({ name, primes, at }) => {
    if (name !== UNKNOWN || primes === 0) return undefined;
    if (primes <= 2) return differences.central(primes);
    return refuse(`${symbolAt(name, primes, at)} is left in the row; add it to "eliminate"`);
  });
}

export function deriveParts(text: string, context: Context): Answer<Parts> {
  const { declaration, vocabulary, notebook, unequal } = context;
  return atPath(['row'], () => {
    const [left, right] = parseEquation(text, vocabulary.scope());
    const differences = new Differences(context);
    const expand = (e: Expr): Expr => withSplines(differences.expand(e));
    const locals = new Locals(context, expand);
    if (!unequal)
      notebook.note({
        kind: 'premise',
        title: 'The declared row',
        text: 'The equation, and the row that stands for it at each interior node.',
        by: 'declaration',
        formulas: [
          { left: leftSide(0, declaration), right: sym('f') },
          { left, right: right ?? ZERO },
        ],
      });
    const withSplines = splineWriter(context);
    const stated = locals.resolve(expand(sub(left, right ?? ZERO)));
    const end = INDEX_NAMES.find((name) => symbolsOf(stated).has(name));
    if (end) refuse(`${end} has a meaning in an index alone, as in a[${end}]`);
    const reduced = eliminate(clearOperators(stated, context, differences), context);
    return collectRow(
      discretised(restricted(reduced, declaration), differences),
      differences.definitions,
      context,
    );
  });
}
