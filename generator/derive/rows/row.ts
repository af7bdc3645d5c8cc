/** From the declared row or weak form to its four parts, through each substitution that it asks for. */
import { atPath } from '../../errors.js';
import { sub, sym, ZERO, type Expr } from '../../language/expression/expr.js';
import { parseEquation } from '../../language/reading/parse.js';
import { symbolsOf } from '../../language/expression/traverse.js';
import type { Answer } from '../cas/nerdamer.js';
import { statedForm, weakResidual } from '../cells/weak-form.js';
import type { Context } from '../context/context.js';
import type { Parts } from '../declaration/parts.js';
import { scopeOf } from '../declaration/scope.js';
import { INDEX_NAMES, refuseAt } from '../declaration/vocabulary.js';
import { collectRow } from './collect-row.js';
import { discretised } from './derivatives.js';
import { elimination, leftSide, restricted } from './equation.js';
import { clearOperators } from './operators.js';
import type { Premises } from './premises.js';

/** The entry to which a fault of the row as a whole belongs. */
export const rowPath = ({ declaration }: Context): string[] =>
  declaration.weak ? ['weak', 'form'] : ['row'];

function statedResidual(premises: Premises, context: Context): Expr {
  const { declaration, vocabulary, notebook } = context;
  const { row, weak } = declaration;
  if (weak && row !== undefined) refuseAt(['weak'], 'give "row" or "weak", and not both', true);
  const [left, right = ZERO] = weak
    ? [statedForm(weak, context)]
    : parseEquation(
        row ?? refuseAt([], 'a scheme needs the key "row", or "weak" or "collocation"'),
        scopeOf(vocabulary),
      );
  notebook.note({
    kind: 'premise',
    title: weak ? 'The declared form' : 'The declared row',
    text: weak
      ? 'The equation, and the form whose integral is to be 0 for the test function v of each interior node.'
      : 'The equation, and the row that stands for it at each interior node.',
    by: 'declaration',
    formulas: [
      { left: leftSide(0, declaration), right: sym('f') },
      { left, right },
    ],
  });
  return weak ? weakResidual(weak, premises, context) : premises.read(sub(left, right));
}

export function deriveParts(premises: Premises, context: Context): Answer<Parts> {
  const { differences } = premises;
  return atPath(rowPath(context), () => {
    const stated = statedResidual(premises, context);
    const end = INDEX_NAMES.find((name) => symbolsOf(stated).has(name));
    if (end) refuseAt(rowPath(context), `${end} has a meaning in an index alone, as in a[${end}]`);
    const cleared = clearOperators(stated, context, differences);
    const removeHigher = elimination(context);
    const eliminate = (e: Expr): Expr => restricted(removeHigher(e), context.declaration);
    const residual = discretised(eliminate(cleared), eliminate, premises, context);
    return collectRow(residual, differences.definitions, context);
  });
}
