/** A study's problem, typeset as it was understood. */
import { sym, type Expr } from '../../generator/language/expression/expr.js';
import { printInProblem } from '../../generator/language/problem/print.js';
import { asScalar } from '../../generator/language/problem/scalar-form.js';
import {
  unknownSymbol,
  X,
  type ScalarProblem as Problem,
} from '../../generator/language/problem/problem.js';
import { taylorReduced } from '../../generator/language/problem/taylor.js';
import { display, maths, type Spelling } from '../document/display.js';
import { joined, type Block, type Prose } from '../document/document.js';
import { formula } from '../document/typeset.js';
import { settings } from '../study/formats/labels.js';
import type { Plan } from '../study/plan/plan.js';

const LISTED_VALUES = 8;

function parameterItems({ problem, set, vary }: Plan, spelling: Spelling): Prose[] {
  return [...problem.parameters].map(([name, definition]) => {
    const values = vary.get(name)?.map((value): Prose => [formula(value)]);
    if (!values)
      return Object.hasOwn(set, name)
        ? settings({ [name]: set[name] })
        : [formula(`${name} =`), ' ', maths(definition, spelling)];
    const shown =
      values.length > LISTED_VALUES ? [...values.slice(0, 3), ['…'], ...values.slice(-1)] : values;
    return [formula(`${name} =`), ' ', ...joined(shown, ', ')];
  });
}

export function problemBlocks(plan: Plan): Block[] {
  const { problem } = plan;
  const spelling: Spelling = {
    text: (name) => printInProblem(problem, sym(name)),
    latex: (name) => printInProblem(problem, sym(name), 'latex'),
  };
  const paragraph = (...content: Prose): Block => ({ kind: 'paragraph', content });
  const equation = ([left, right]: Problem['sides']): Block => ({
    kind: 'displays',
    displays: [display(left, right, { spelling })],
  });
  const inline = (left: Expr, right: Expr): Prose => [
    maths(left, spelling),
    ' ',
    formula('='),
    ' ',
    maths(right, spelling),
  ];
  const ends = [problem.left, problem.right].map(({ sides, history }, i): Prose => [
    ...inline(...sides),
    history && problem.shifts.length > 0 ? ' at and beyond ' : ' at ',
    ...inline(sym(X), problem.domain[i]),
  ]);
  const parameters = parameterItems(plan, spelling);
  return [
    equation(problem.sides),
    paragraph(
      'The conditions are ',
      ...joined(ends, ' and '),
      '.',
      ...(parameters.length > 0 ? [' Parameters: ', ...joined(parameters, '; '), '.'] : []),
    ),
    ...(plan.methods.some(({ shifts }) => shifts === 'taylor')
      ? [
          paragraph('A first-order Taylor expansion of the shifts gives the reduced equation'),
          equation(asScalar(taylorReduced(problem)).sides),
        ]
      : []),
    ...(problem.exact
      ? [
          paragraph('The solution given with the problem is'),
          equation([sym(unknownSymbol(0)), problem.exact]),
        ]
      : []),
  ];
}
